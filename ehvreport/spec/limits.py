"""Sizes beyond which an input is refused at once. All are far above real use; docs/spec.md lists them."""

LARGEST_SPEC = 2 * 10**6
LARGEST_LOGO = 10 * 10**6
LARGEST_FILE = 100 * 10**6
DEEPEST_INCLUDE = 16
MOST_FILES = 500
MOST_CASES = 200
MOST_CLAIMS = 2000
MOST_LENGTHS = 200
MOST_WIRES = 60
MOST_EARTHING_POINTS = 300
MOST_SECTIONS = 300
MOST_REACTORS = 20
MOST_SNAPSHOTS = 100_000
# Of any quantity that is not zero, in the unit in which reports show it.
SMALLEST_VALUE, LARGEST_VALUE = 1e-9, 1e12
