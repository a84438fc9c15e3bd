"""The exact Π of each length of a long line, for power-flow programs."""

import json
import math
from collections.abc import Iterable
from typing import Any

from ehvreport.export.model import Exported, number
from ehvreport.studies.long_line.case import LongLineCase

# pandapower requires a rating, which no study gives. Its own converters use this for an unlimited one.
_NO_RATING = 99999.0


def _parts(exported: Exported) -> tuple[LongLineCase, float, list[tuple[float, complex, complex]]]:
    """The case, its nominal voltage, and each length with its series impedance and whole shunt."""
    case, results = exported.spec.cases[exported.name], exported.record.results
    assert isinstance(case, LongLineCase)
    circuits = list(zip(case.lengths, results["Z_pi"].value, results["Y_pi"].value, strict=True))
    return case, exported.spec.lines[case.line].voltage or 0.0, circuits


def pandapower_lines(exported: Exported) -> str:
    (case, voltage, circuits), frequency = _parts(exported), exported.spec.site.frequency

    def line(length: float, Z: complex, Y: complex) -> dict[str, Any]:
        km = length / 1e3
        z, y = Z * case.circuits / km, Y / case.circuits / km
        values = {"length_km": km, "r_ohm_per_km": z.real, "x_ohm_per_km": z.imag, "g_us_per_km": y.real * 1e6}
        values |= {"c_nf_per_km": y.imag / (2 * math.pi * frequency) * 1e9, "max_i_ka": _NO_RATING}
        rounded = {key: float(number(value)) for key, value in values.items()}
        return {"name": f"{exported.name} {km:g} km", **rounded, "parallel": case.circuits}

    remarks = [
        *exported.remarks(),
        "Each line holds the arguments of pandapower.create_line_from_parameters, for a network at f_hz.",
        "The values per km give the exact Π at that length alone. max_i_ka is no rating: set your own.",
    ]
    lines = [line(*circuit) for circuit in circuits]
    content = {"remarks": remarks, "f_hz": frequency, "vn_kv": voltage / 1e3, "lines": lines}
    return json.dumps(content, ensure_ascii=False, indent=2) + "\n"


def matpower_case(exported: Exported) -> str:
    """A case that runs as it is: each length is an island of two buses, with the case's load at the second."""
    case, voltage, circuits = _parts(exported)
    base, load = voltage**2 / exported.base_power, case.load
    buses: list[list[float]] = []
    generators, branches = [], []
    for k, (_, Z, Y) in enumerate(circuits):
        near, far = 2 * k + 1, 2 * k + 2
        sending = abs(exported.record.results["U_send"].value[k]) / voltage if load else 1.0
        demand = (load.power / 1e6, load.reactive_power / 1e6) if load else (0, 0)
        for bus, kind, (P, Q) in ((near, 3, (0, 0)), (far, 1, demand)):
            buses.append([bus, kind, P, Q, Y.real / 2 * voltage**2 / 1e6, 0, 1, 1, 0, voltage / 1e3, 1, 1.1, 0.9])
        generators.append([near, 0, 0, 99999, -99999, sending, exported.base_power / 1e6, 1, 99999, -99999, *[0] * 11])
        branches.append([near, far, Z.real / base, Z.imag / base, Y.imag * base, 0, 0, 0, 0, 0, 1, -360, 360])
    remarks = [
        *exported.remarks(),
        f"The exact Π in per unit on {number(exported.base_power / 1e6)} MVA and {number(voltage / 1e3)} kV, "
        f"at {number(exported.spec.site.frequency)} Hz. One branch holds all {case.circuits} circuit(s).",
        f"The branches are {', '.join(f'{length / 1e3:g} km' for length in case.lengths)}, in that order.",
        "A branch has no conductance, so half of it stands in each end bus's Gs, as MW at 1 pu.",
    ]
    return "\n".join(
        [
            f"function mpc = {exported.identifier}",
            # A reader that searches the text must not take a user's words for a table.
            *(f"% {remark.replace('mpc.', 'mpc ')}" for remark in remarks),
            "mpc.version = '2';",
            f"mpc.baseMVA = {number(exported.base_power / 1e6)};",
            *_table("bus", "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", buses),
            *_table("gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin ...", generators),
            *_table("branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", branches),
            "",
        ]
    )


def _table(name: str, heading: str, rows: Iterable[Iterable[float]]) -> list[str]:
    return [f"% {heading}", f"mpc.{name} = [", *("\t" + "\t".join(map(number, row)) + ";" for row in rows), "];"]
