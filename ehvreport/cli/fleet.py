"""Runs a command over many specs, on all cores."""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TypeAlias

from ehvreport.api import calculate
from ehvreport.calculation import Calculation
from ehvreport.cli.jobs import Job, find_jobs
from ehvreport.cli.outcome import Outcome, Status
from ehvreport.spec.files import Reader, from_disk
from ehvreport.spec.loader import NoCasesError, load_spec
from ehvreport.studies.registry import CASE_MODELS

# What a command does with one calculated spec. It must pickle.
Work: TypeAlias = Callable[[Job, Calculation, Outcome], None]
_QUEUED_A_WORKER = 4


def run_job(work: Work, job: Job, reader: Reader = from_disk) -> Outcome:
    outcome = Outcome()
    try:
        with outcome.catching():
            try:
                spec = load_spec(job.path, CASE_MODELS, reader)
            except NoCasesError:
                if job.found:
                    return Outcome(is_skipped=True)
                raise
            work(job, calculate(spec), outcome)
    except Exception as error:  # A fault of ours in one spec must not cost a fleet the others.
        cause = f"{job.path}: ehvreport itself failed: {type(error).__name__}: {error}"
        outcome.error(f"{cause}\n  Please report it, with the spec.")
    return outcome


def run_fleet(
    specs: Sequence[Path], work: Work, workers: int | None, each: Callable[[Job, Outcome], None] | None = None
) -> Outcome:
    """Shows each spec's outcome in order, and returns the closing one, which has the worst status."""
    whole, counts = Outcome(), dict.fromkeys(Status, 0)
    with whole.catching():
        jobs = find_jobs(specs)
        with (
            closing(_outcomes(work, jobs, min(workers or _cores(), len(jobs)))) as outcomes,
            _progress(len(jobs)) as advance,
        ):
            for job, outcome in zip(jobs, outcomes, strict=True):
                outcome.show()
                advance()
                counts[outcome.status] += not outcome.is_skipped
                whole.status = max(whole.status, outcome.status)
                if each and not outcome.is_skipped:
                    each(job, outcome)
        if not any(counts.values()):
            whole.error(f"{', '.join(map(str, specs))}: no spec with a case is there\n  Name a spec, or its folder.")
        elif len(jobs) > 1 and whole.status:
            done, failed, bad = counts.values()
            whole.messages.append(f"Specs: {done + failed + bad}. Failed: {failed}. With errors: {bad}.")
    return whole


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def _outcomes(work: Work, jobs: Sequence[Job], workers: int) -> Generator[Outcome, None, None]:
    if workers <= 1:
        yield from (run_job(work, job) for job in jobs)
        return
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, initializer=_leave_interrupts_to_the_parent)
    queued: deque[Future[Outcome]] = deque()
    done = 0
    try:
        # Few jobs wait at a time, so that memory stays flat and Ctrl-C has little to cancel.
        while done < len(jobs):
            waiting = jobs[done + len(queued) : done + workers * _QUEUED_A_WORKER]
            queued.extend(pool.submit(run_job, work, job) for job in waiting)
            yield queued.popleft().result()
            done += 1
    except BrokenExecutor:
        for job in jobs[done:]:
            yield Outcome().error(f"{job.path}: not done, as a worker was killed\n  Free some memory, or use -j 1.")
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_interrupts_to_the_parent() -> None:
    """A worker then finishes the files that it has begun."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], None]]:
    if total < 2 or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    # No refreshing thread: workers are forked while the bar is up.
    console = Console(stderr=True, soft_wrap=True)
    with Progress(
        *columns, console=console, auto_refresh=False, transient=True, redirect_stdout=sys.stdout.isatty()
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.update(task, advance=1, refresh=True)
