from pathlib import Path

from ehvreport.api import calculate, load
from ehvreport.cli.options import Lang, Specs
from ehvreport.cli.outcome import Outcome, finish
from ehvreport.render.formats import Edition
from ehvreport.render.terminal import alerts, summary_lines
from ehvreport.spec.problems import SpecError


def check(specs: Specs, lang: Lang = None) -> None:
    """Calculate each spec and print its key results and verdicts.

    Nothing is written. The exit status is 1 if a check fails.

    Example: ehvreport check line.toml
    """
    finish(_check(spec, lang) for spec in specs)


def _check(path: Path, language: str | None) -> Outcome:
    try:
        edition = Edition(calculate(load(path)), language)
    except SpecError as error:
        return Outcome().error(*error.problems)
    calculation = edition.calculation
    outcome = Outcome(
        output=summary_lines(calculation, edition.language), messages=alerts(calculation, edition.language)
    )
    if not calculation.passed:
        outcome.fail()
    return outcome
