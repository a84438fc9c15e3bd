"""Text as people type it: names that differ only in spelling, and characters that must not be printed."""

import re
import unicodedata
from collections.abc import Iterable

_LATIN, _CYRILLIC = "ABCEHIKMOPTXaceikmopxy", "АВСЕНІКМОРТХасеікморху"
TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
TO_LATIN = str.maketrans(_CYRILLIC, _LATIN)
# Not allowed in XML, or able to turn a terminal or the direction of the text around.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def folded(name: str) -> str:
    """Without letter case, spaces or punctuation, and with Cyrillic look-alikes made Latin."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).upper().translate(TO_LATIN))


def same_name(written: str, names: Iterable[str]) -> str | None:
    return next((name for name in names if name == written or folded(name) == folded(written)), None)


def has_cyrillic(text: str) -> bool:
    return bool(re.search("[\u0400-\u04ff]", text))
