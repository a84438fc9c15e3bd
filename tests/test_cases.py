import cmath
import csv
import math
import re

import pytest

import ehvreport
from tests.support.specs import CASES, Case

PARTS = {"re": lambda z: z.real, "im": lambda z: z.imag, "abs": abs, "deg": lambda z: math.degrees(cmath.phase(z))}


@pytest.mark.parametrize("folder", sorted(path.parent for path in CASES.glob("*/spec.toml")), ids=lambda p: p.name)
def test_results_match_their_source(folder):
    calculation = ehvreport.calculate(ehvreport.load(folder / "spec.toml"))
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    cases = {name: Case(calculation, name) for name in {row["case"] for row in rows}}
    assert rows
    for row in rows:
        case, name = cases[row["case"]], row["result"].partition("[")[0]
        value = case[name]
        for index in re.findall(r"\[(\d+)\]", row["result"]):
            value = value[int(index)]
        assert case.results[name]["unit"] == row["unit"], row
        assert abs(PARTS[row["part"]](complex(value)) - float(row["expected"])) <= float(row["tolerance"]), row
