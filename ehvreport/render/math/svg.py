"""Boxes as SVG, with real text that can be searched and copied."""

from collections.abc import Sequence
from html import escape

from ehvreport.render.math.boxes import Box, Glyphs, Stroke, advance
from ehvreport.render.math.breaking import INDENT, break_equation
from ehvreport.render.math.layout import lay_out
from ehvreport.render.math.nodes import Math
from ehvreport.render.picture import Picture

EM = 100
_LEADING = 0.35
_FACES = {
    "regular": "",
    "italic": ' font-style="italic"',
    "bold": ' font-weight="bold"',
    "bold-italic": ' font-style="italic" font-weight="bold"',
}


def equation_picture(sides: Sequence[Math], width: float, *, links: bool) -> Picture:
    """EM units to the em. It is wider than `width` em only if it cannot be broken."""
    box, y = Box(), 0.0
    for number, line in enumerate(map(lay_out, break_equation(sides, width))):
        y += line.ascent + (_LEADING if number else 0.08)
        box.place(line, INDENT if number else 0.1, y)
        y += line.descent
    return Picture(round((box.width + 0.1) * EM), round((y + 0.08) * EM), draw(box, 0, 0, EM, links=links), EM)


def draw(box: Box, x: float, y: float, size: float, *, links: bool = False) -> str:
    """The box with its baseline starting at (x, y), at a font size that the enclosing picture also has."""
    decimals = 0 if size == EM else 2

    def point(a: float, b: float) -> tuple[str, str]:
        return f"{x + a * size:.{decimals}f}", f"{y + b * size:.{decimals}f}"

    def path(stroke: Stroke) -> str:
        spots = [" ".join(point(a, b)) for a, b in stroke.points]
        return f"M{spots[0]}Q{spots[1]} {spots[2]} {spots[3]} {spots[0]}" if stroke.curved else "M" + " ".join(spots)

    (texts, strokes), out, link = box.flattened(), [], ""
    for glyphs in _joined(texts, links):
        text = glyphs.text.strip(" ")
        if not text:
            continue
        if links and glyphs.link != link:
            out.append(("</a>" if link else "") + (f'<a href="#{glyphs.link}">' if glyphs.link else ""))
            link = glyphs.link
        indent = advance(glyphs.text[: glyphs.text.index(text)], glyphs.face) * glyphs.size
        left, baseline = point(glyphs.x + indent, glyphs.y)
        scale = f' font-size="{glyphs.size * size:.4g}"' if glyphs.size != 1 else ""
        out.append(f'<text x="{left}" y="{baseline}"{scale}{_FACES[glyphs.face]}>{escape(text, quote=False)}</text>')
    out.append("</a>" if link else "")
    if lines := "".join(path(stroke) for stroke in strokes if not stroke.curved):
        out.append(f'<path d="{lines}" fill="none" stroke="#000" stroke-width="{0.05 * size:.3g}"/>')
    if curves := "".join(path(stroke) for stroke in strokes if stroke.curved):
        out.append(f'<path d="{curves}" stroke="#000" stroke-width="{0.015 * size:.3g}"/>')
    return "".join(out)


def _joined(pieces: list[Glyphs], links: bool) -> list[Glyphs]:
    """Neighbours in one style become one text: the file is smaller, and a search finds a value with its unit."""
    joined: list[Glyphs] = []
    for piece in pieces:
        last = joined[-1] if joined else None
        if (
            last
            and (last.size, last.face) == (piece.size, piece.face)
            and (not links or last.link == piece.link)
            and abs(last.y - piece.y) + abs(last.x + advance(last.text, last.face) * last.size - piece.x) < 1e-6
        ):
            joined[-1] = last._replace(text=last.text + piece.text)
        elif piece.text:
            joined.append(piece)
    return joined
