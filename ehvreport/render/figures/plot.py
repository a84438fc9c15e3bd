"""Plots. matplotlib draws and clips the marks; the lettering is our own."""

import io
import math
import re
from collections.abc import Iterator
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrow, Rectangle
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox

from ehvreport.render.figures.lettering import FONT_SIZE, LINE_HEIGHT, PAGE_WIDTH, colour, letter, width_of
from ehvreport.render.figures.panel import Frame, frame_of
from ehvreport.render.inline import Inline
from ehvreport.render.picture import Picture
from ehvreport.render.writer import Writer
from ehvreport.sheet.expr import Numeric
from ehvreport.sheet.figures import Band, Guide, Plot, Series, Tag

_SERIES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.3},
    "dashed": {"linewidth": 1.3, "linestyle": (0, (4, 2))},
    "dotted": {"linewidth": 1.4, "linestyle": (0, (1, 1.4))},
    "points": {"linestyle": "none", "marker": "o", "markersize": 3.6},
    "rings": {"linestyle": "none", "marker": "o", "markersize": 4.6, "markerfacecolor": "white"},
    "arrows": {"linewidth": 1.3},
}
_GUIDES: dict[str, dict[str, Any]] = {
    "limit": {"color": "#b3261e", "linewidth": 1.0, "linestyle": (0, (6, 2))},
    "reference": {"color": "#333333", "linewidth": 0.8, "linestyle": (0, (5, 2, 1, 2))},
    "ground": {"color": "#6b4f2a", "linewidth": 1.6},
}
_BANDS = {"danger": "#f8dcd9", "good": "#ddf0e0", "neutral": "#e9e9e9"}
_SAMPLE_WIDTH = 20
_CROWD = 200


def draw_plot(plot: Plot, writer: Writer, name: str) -> Picture:
    width = PAGE_WIDTH / plot.columns
    frames = [
        frame_of(panel, i % plot.columns * width, i // plot.columns * plot.height, width, plot.height, writer)
        for i, panel in enumerate(plot.panels)
    ]
    top = math.ceil(len(frames) / plot.columns) * plot.height
    legend = list(_legend(plot, top + 6, writer))
    height = math.ceil(legend[-1][3] + 8 if legend else top)
    # A user's matplotlibrc must not change the report.
    style: Any = {key: value for key, value in dict.items(matplotlib.rcParamsDefault) if not key.startswith("backend")}
    with matplotlib.rc_context({**style, "svg.hashsalt": name}):
        figure = Figure((PAGE_WIDTH / 72, height / 72), dpi=72, frameon=False)
        page = Affine2D().scale(1, -1).translate(0, height)
        for frame in frames:
            clip = TransformedBbox(
                Bbox.from_bounds(frame.left, height - frame.top - frame.height, frame.width, frame.height), Affine2D()
            )
            for artist in _panel_artists(frame):
                figure.add_artist(artist).set(transform=page, clip_box=clip)
            border = Rectangle((frame.left, frame.top), frame.width, frame.height, fill=False, linewidth=0.6, zorder=4)
            figure.add_artist(border).set(transform=page)
        for mark, _, x, y in legend:
            figure.add_artist(_sample(mark, x, y)).set(transform=page)
        drawing = _svg_body(figure)
    words = [frame.lettering(writer) for frame in frames]
    words += [letter(text, x + _SAMPLE_WIDTH + 4, y, "left") for _, text, x, y in legend]
    return Picture(PAGE_WIDTH, height, drawing + "".join(words), FONT_SIZE)


def _segments(x1: Numeric, y1: Numeric, x2: Numeric, y2: Numeric, **style: Any) -> Line2D:
    """Many straight pieces as one line with gaps."""
    x1, y1, x2, y2, gap = np.broadcast_arrays(x1, y1, x2, y2, np.nan)
    return Line2D(np.stack([x1, x2, gap], -1).ravel(), np.stack([y1, y2, gap], -1).ravel(), **style)


def _panel_artists(frame: Frame) -> Iterator[Artist]:
    left, top, right, bottom = frame.left, frame.top, frame.left + frame.width, frame.top + frame.height
    xs = [left + share * frame.width for share, _ in frame.x_ticks]
    ys = [bottom - share * frame.height for share, _ in frame.y_ticks]
    yield _segments(xs, top, xs, bottom, color="#d8d8d8", linewidth=0.4, zorder=1.5)
    yield _segments(left, ys, right, ys, color="#d8d8d8", linewidth=0.4, zorder=1.5)
    for mark in frame.panel.marks:
        match mark:
            case Series():
                yield from _series_artists(mark, frame)
            case Guide():
                x, y = frame.at(mark.at, mark.at)
                ends = (x, top, x, bottom) if mark.axis == "x" else (left, y, right, y)
                yield _segments(*ends, **_GUIDES[mark.kind])
            case Band():
                (x1, x2), (y1, y2) = frame.at([mark.start, mark.end], [mark.start, mark.end])
                x, y, across, down = (
                    (x1, top, x2 - x1, frame.height) if mark.axis == "x" else (left, y1, frame.width, y2 - y1)
                )
                yield Rectangle((x, y), across, down, color=_BANDS[mark.kind], linewidth=0)


def _series_artists(series: Series, frame: Frame) -> Iterator[Artist]:
    paint = colour(series.colour)
    x, y = frame.at(np.atleast_1d(series.x), np.atleast_1d(series.y))
    if series.style == "arrows":
        x0, y0 = frame.at(0.0, 0.0)
        for across, down in zip(x - x0, y - y0, strict=True):
            head = min(7.0, math.hypot(across, down))
            shape: dict[str, Any] = {"width": 0.9, "head_width": 0.65 * head, "head_length": head}
            yield FancyArrow(x0, y0, across, down, length_includes_head=True, color=paint, lw=0.3, zorder=3, **shape)
        return
    if series.interval:
        low, high = (frame.at(series.x, end)[1] for end in series.interval)
        yield _segments(x, low, x, high, color=paint, linewidth=1.0, marker="_", markersize=6)
    crowded: dict[str, Any] = {"markersize": 1.6, "markeredgewidth": 0.3} if len(x) > _CROWD else {}
    yield Line2D(x, y, color=paint, zorder=3, **(_SERIES[series.style] | crowded))


def _legend(plot: Plot, top: float, writer: Writer) -> Iterator[tuple[Series | Guide | Band, Inline, float, float]]:
    """Each labelled mark once, in centred rows."""
    marks = [mark for panel in plot.panels for mark in panel.marks if not isinstance(mark, Tag)]
    entries = {writer.label(mark.label): mark for mark in marks if mark.label}
    rows: list[list[tuple[Inline, float]]] = [[]]
    for text in entries:
        size = _SAMPLE_WIDTH + 4 + width_of(text) + 12
        if rows[-1] and sum(width for _, width in rows[-1]) + size > PAGE_WIDTH:
            rows.append([])
        rows[-1].append((text, size))
    for number, line in enumerate(rows):
        x = max((PAGE_WIDTH + 12 - sum(width for _, width in line)) / 2, 0)
        for text, size in line:
            yield entries[text], text, x, top + number * LINE_HEIGHT
            x += size


def _sample(mark: Series | Guide | Band, x: float, y: float) -> Artist:
    if isinstance(mark, Band):
        return Rectangle((x, y - 3.5), _SAMPLE_WIDTH, 7, color=_BANDS[mark.kind], linewidth=0)
    style = _GUIDES[mark.kind] if isinstance(mark, Guide) else {"color": colour(mark.colour), **_SERIES[mark.style]}
    return Line2D([x, x + _SAMPLE_WIDTH / 2, x + _SAMPLE_WIDTH], [y] * 3, markevery=[1], **style)


def _svg_body(figure: Figure) -> str:
    buffer = io.StringIO()
    figure.savefig(buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    body = re.split(r"<svg[^>]*>|</svg>", buffer.getvalue())[1]
    # Inline in a page, the style sheet would apply to everything, and the groups' ids would repeat.
    body = re.sub(r'<style.*?</style>| id="\w+_\d+"', "", body, flags=re.DOTALL).replace("xlink:href", "href")
    return re.sub(r"\s+", " ", re.sub(r"(\.\d\d)\d+", r"\1", body))
