"""The range and the ticks of a plot's axis."""

import math
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator

from ehvreport.render.inline import Inline
from ehvreport.render.writer import Writer
from ehvreport.sheet.expr import Numeric, Value
from ehvreport.sheet.figures import Axis, Band, Guide, Panel, Series, Tag
from ehvreport.sheet.units import unit


@dataclass(frozen=True)
class Scale:
    """`low` and `high` are in SI."""

    axis: Axis
    low: float
    high: float

    def share(self, value: Numeric) -> Numeric:
        """0 at the low end of the axis and 1 at the high end."""
        value = np.asarray(value, dtype=float)
        if self.axis.log:
            return np.log(np.maximum(value, self.low * 1e-3) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def spanning(self, span: float) -> "Scale":
        middle = (self.low + self.high) / 2
        return replace(self, low=middle - span / 2, high=middle + span / 2)

    def ticks(self, most: int, writer: Writer) -> list[tuple[float, Inline]]:
        """Each tick's share of the axis, and its label."""
        if self.axis.categories:
            return [(float(self.share(i)), writer.label(name)) for i, name in enumerate(self.axis.categories)]
        factor = unit(self.axis.unit).factor
        low, high = self.low / factor, self.high / factor
        steps = (1.0,) if not self.axis.log or high / low > 100 else (1.0, 2.0, 5.0)
        locator = LogLocator(subs=steps, numticks=most + 3) if self.axis.log else MaxNLocator(most, steps=[1, 2, 5, 10])
        values = [float(value) for value in locator.tick_values(low, high)]
        values = [0.0 if abs(value) < 1e-9 * (high - low) and not self.axis.log else value for value in values]
        ticks = [(float(self.share(value * factor)), writer.write(Value(value, digits=8))) for value in values]
        return [tick for tick in ticks if -1e-9 <= tick[0] <= 1 + 1e-9]


def scale_of(panel: Panel, name: str) -> Scale:
    axis: Axis = getattr(panel, name)
    if axis.limits and axis.limits[0] != axis.limits[1]:
        return Scale(axis, *axis.limits)
    if axis.categories:
        return Scale(axis, -0.5, len(axis.categories) - 0.5)
    values = np.concatenate([np.ravel(part) for mark in panel.marks for part in _extent(mark, name)] or [np.ones(1)])
    if axis.log:
        values = values[values > 0] if np.any(values > 0) else np.ones(1)
        return Scale(axis, float(values.min()) / 1.5, float(values.max()) * 1.5)
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-6 * max(abs(low), abs(high)):
        return Scale(axis, low, high).spanning(abs(high) / 5 or unit(axis.unit).factor)
    only_curves = all(mark.style in ("line", "dashed", "dotted") for mark in panel.marks if isinstance(mark, Series))
    margin = (high - low) * (0.12 if panel.to_scale else 0 if name == "x" and only_curves else 0.06)
    return Scale(axis, low if low == 0 and only_curves and not panel.to_scale else low - margin, high + margin)


def _extent(mark: Series | Guide | Band | Tag, name: str) -> list[Numeric]:
    match mark:
        case Series():
            bars = mark.interval if mark.interval and name == "y" else ()
            return [getattr(mark, name), *bars, *([0.0] if mark.style == "arrows" else [])]
        case Guide():
            return [mark.at] if mark.axis == name else []
        case Tag():
            return [mark.at["xy".index(name)]]
    return []
