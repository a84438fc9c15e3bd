"""Sizes beyond which an input is refused at once. All are far above real use; docs/spec.md lists them."""

MOST_WIRES = 60
MOST_CLAIMS = 2000
MOST_SNAPSHOTS = 100_000
MOST_SECTIONS = 300
MOST_REACTORS = 20
MOST_EARTHING_POINTS = 300
