"""Turns the record of a calculation into each format. Knows no study."""
