"""The stretches on which a voltage is within the limit, and their wording."""

import math
from itertools import pairwise

from ehvreport.physics.constants import Array
from ehvreport.physics.curves import spans_within
from ehvreport.sheet.expr import Value
from ehvreport.sheet.text import Phrase, Text
from ehvreport.studies.induced_voltage.exposure import Exposure, T, between, km


def volts(value: float) -> Value:
    return Value(float(value) if value > 1e-7 else 0.0, "V", digits=4)


def holding_spans(exposure: Exposure, places: Array, voltage: Array) -> list[tuple[float, float]]:
    """Rounded inward, so that no printed stretch reaches beyond the true one."""
    length = exposure.case.length
    step = 10.0 ** (math.floor(math.log10(length / 3)) - 3)
    spans = []
    for start, end in spans_within(places, voltage, exposure.case.limit):
        inner = math.ceil(start / step) * step, length if end == length else math.floor(end / step) * step
        spans += [inner] if inner[0] < inner[1] else [(at, at) for at in exposure.places if start <= at <= end]
    return spans


def _listed(spans: list[tuple[float, float]]) -> list[Phrase]:
    return [between(start, end) if start < end else km(start) for start, end in spans]


def where_it_holds(exposure: Exposure, holding: list[tuple[float, float]], key: str) -> Text:
    limit, length = exposure.limit, exposure.case.length
    if holding == [(0, length)]:
        return T(f"{key}.everywhere", limit=limit, where=between(0, length))
    if not holding:
        return T(f"{key}.nowhere", limit=limit, where=between(0, length))
    edges = [0.0, *(edge for span in holding for edge in span), length]
    failing = [(start, end) for start, end in list(pairwise(edges))[::2] if start < end]
    return T(f"{key}.partly", limit=limit, holding=_listed(holding), failing=_listed(failing))
