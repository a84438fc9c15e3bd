"""Builds the document from a calculation."""
