"""Boxes of positioned text and strokes. Lengths are in em, y runs down, and the baseline is at y = 0."""

import json
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from ehvreport.render.resources import TEMPLATES

ASCENT, DESCENT = 0.72, 0.22


class Glyphs(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    face: str
    link: str = ""


class Stroke(NamedTuple):
    """A polyline; or if `curved`, a filled crescent of two quadratic curves: start, control, end, control."""

    points: tuple[tuple[float, float], ...]
    curved: bool = False


@dataclass(slots=True)
class Box:
    """`parts` are other boxes with their offsets. They are shared, so a finished box is never changed."""

    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    glyphs: Glyphs | None = None
    strokes: list[Stroke] = field(default_factory=list)
    parts: list[tuple["Box", float, float]] = field(default_factory=list)
    link: str = ""

    def place(self, other: "Box", x: float, y: float = 0.0) -> "Box":
        self.parts.append((other, x, y))
        self.width = max(self.width, x + other.width)
        self.ascent = max(self.ascent, other.ascent - y)
        self.descent = max(self.descent, other.descent + y)
        return self

    def flattened(self) -> tuple[list[Glyphs], list[Stroke]]:
        glyphs, strokes, waiting = [], [], [(self, 0.0, 0.0, self.link)]
        while waiting:
            box, x, y, link = waiting.pop()
            if box.glyphs:
                glyphs.append(Glyphs(x, y, box.glyphs.text, box.glyphs.size, box.glyphs.face, link))
            for stroke in box.strokes:
                strokes.append(Stroke(tuple((a + x, b + y) for a, b in stroke.points), stroke.curved))
            waiting += [(part, x + across, y + down, part.link or link) for part, across, down in reversed(box.parts)]
        return glyphs, strokes


def side_by_side(boxes: Iterable[Box]) -> Box:
    whole = Box()
    for box in boxes:
        whole.place(box, whole.width)
    return whole


def text_box(text: str, size: float, face: str = "regular") -> Box:
    return Box(advance(text, face) * size, ASCENT * size, DESCENT * size, Glyphs(0, 0, text, size, face))


def face_of(italic: bool, bold: bool) -> str:
    return ("regular", "italic", "bold", "bold-italic")[italic + 2 * bold]


@lru_cache(maxsize=4096)
def advance(text: str, face: str) -> float:
    widths = _widths()[face]
    return sum(widths.get(char) or _fallback_width(char) for char in text)


def _fallback_width(char: str) -> float:
    """A guess for what a system font will draw."""
    if unicodedata.combining(char):
        return 0.0
    return 1.0 if unicodedata.east_asian_width(char) in "WF" else 0.7


@cache
def _widths() -> dict[str, dict[str, float]]:
    widths: dict[str, dict[str, float]] = json.loads((TEMPLATES / "fonts" / "widths.json").read_bytes())
    return widths
