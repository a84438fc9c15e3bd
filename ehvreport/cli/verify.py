from functools import partial
from pathlib import Path

from ehvreport.calculation import Calculation
from ehvreport.cli.fleet import run_fleet
from ehvreport.cli.jobs import Job
from ehvreport.cli.options import REPORTS, Reports, Specs, Workers
from ehvreport.cli.outcome import Outcome


def verify(specs: Specs, output: Reports = REPORTS, workers: Workers = None) -> None:
    """Calculate again, and compare with the stored Markdown and JSON.

    The exit status is 1 if an input or a result changed, or if a stored report is missing or was edited.
    A failed check is no difference, as long as the stored report has it too.

    Example: ehvreport verify specs -o reports
    """
    run_fleet(specs, partial(_verify, output), workers).exit()


def _verify(reports: Path, job: Job, calculation: Calculation, outcome: Outcome) -> None:
    from ehvreport.audit.verify import verify

    findings = verify(calculation, job.report(reports, "json"), job.report(reports, "md"))
    outcome.output.append(f"{job.path}: {'differs from' if findings else 'matches'} its stored reports")
    if findings:
        outcome.output += [f"  {line}" for finding in findings for line in finding.lines()]
        outcome.output.append("  Once the change is reviewed, build the reports again.")
        outcome.fail()
