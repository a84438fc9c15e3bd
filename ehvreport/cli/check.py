from functools import partial

from ehvreport.calculation import Calculation
from ehvreport.cli.fleet import run_fleet
from ehvreport.cli.jobs import Job
from ehvreport.cli.options import Lang, Specs, Workers
from ehvreport.cli.outcome import Outcome
from ehvreport.render.formats import Edition
from ehvreport.render.terminal import alerts, summary_lines


def check(specs: Specs, lang: Lang = None, workers: Workers = None) -> None:
    """Calculate each spec and print its key results and verdicts.

    Nothing is written. The exit status is 1 if a check or a claim fails.

    Example: ehvreport check line.toml
    """
    run_fleet(specs, partial(_check, lang), workers).exit()


def _check(lang: str | None, job: Job, calculation: Calculation, outcome: Outcome) -> None:
    language = Edition(calculation, lang).language
    outcome.output += summary_lines(calculation, language)
    outcome.messages += alerts(calculation, language)
    if not calculation.passed:
        outcome.fail()
