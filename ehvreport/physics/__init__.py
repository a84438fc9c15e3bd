"""Pure numpy functions in SI units, over leading batch axes. No I/O and no text."""
