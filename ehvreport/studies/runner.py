"""Calculates the cases of a spec, each on a sheet of its own."""

import numpy as np

from ehvreport.sheet.adoption import Adopted
from ehvreport.sheet.errors import CalculationError
from ehvreport.sheet.record import Record
from ehvreport.sheet.sheet import Sheet
from ehvreport.spec.case import Case
from ehvreport.spec.problems import Problem, SpecError
from ehvreport.spec.spec import Spec
from ehvreport.studies.plausibility import doubts
from ehvreport.studies.registry import study


def run_cases(spec: Spec) -> dict[str, Record]:
    records: dict[str, Record] = {}
    problems: list[Problem] = []
    for name, case in spec.cases.items():
        try:
            records[name] = _run(case, spec)
        except CalculationError as error:
            problems.append(spec.main.problem(("case", name, *error.key), error.message, error.remedy))
        except SpecError as error:
            problems += error.problems
    if problems:
        raise SpecError(problems)
    return records


def _run(case: Case, spec: Spec) -> Record:
    adopted = {name: Adopted(read.si, read.unit.dimension, read.unit.is_angle) for name, read in case.adopt.items()}
    sheet = Sheet(case.study, adopted)
    try:
        for doubt in doubts(case, spec):
            sheet.warn(doubt)
        with np.errstate(all="ignore"):
            study(case.study).calculate(sheet, case, spec)
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise CalculationError(
            "the inputs are beyond what can be calculated", "Check their sizes and units."
        ) from error
    return sheet.finish()
