"""Turns spec files into validated, frozen models."""
