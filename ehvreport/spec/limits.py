"""Sizes beyond which an input is refused at once. All are far above real use; docs/spec.md lists them."""

MOST_WIRES = 60
