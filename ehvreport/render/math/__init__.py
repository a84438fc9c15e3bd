"""Formulas as they are printed: one tree of notation, set as SVG or as plain text."""
