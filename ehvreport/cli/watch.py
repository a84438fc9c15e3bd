"""Builds again whenever something that a spec reads is saved."""

import gc
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NoReturn, TypeAlias

import typer
import watchfiles

from ehvreport.cli.fleet import Work, run_job
from ehvreport.cli.jobs import Job, find_jobs
from ehvreport.cli.outcome import Outcome
from ehvreport.spec.files import from_disk

Stamp: TypeAlias = tuple[int, int, int] | None
# Network drives may send no events, so the files are also looked at this often, in ms.
_POLL = 500


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


class _Watcher:
    def __init__(self, specs: Sequence[Path], work: Work, templates: Path | None) -> None:
        self._specs, self._work, self._templates = specs, work, templates
        # For each spec, the files that it read or tried to, as they were then.
        self._read: dict[Job, dict[Path, Stamp]] = {}
        self._complaint: list[str] = []

    def build_stale(self) -> Iterable[tuple[Job, Outcome]]:
        jobs: list[Job] = []
        with Outcome().catching() as listing:
            jobs = find_jobs(self._specs)
        if listing.messages != self._complaint:
            self._complaint = listing.messages
            listing.show()
        styles = {path: _stamp(path) for path in sorted(self._templates.iterdir())} if self._templates else {}
        for job in jobs:
            before = self._read.get(job)
            if before is None or not styles.keys() <= before.keys() or any(_stamp(p) != s for p, s in before.items()):
                yield job, self._build(job, dict(styles))

    def _build(self, job: Job, stamps: dict[Path, Stamp]) -> Outcome:
        def read(path: Path) -> bytes:
            stamps[path] = _stamp(path)
            return from_disk(path)

        self._read[job] = stamps
        return run_job(self._work, job, read)

    def folders(self) -> set[Path]:
        known = {path.parent for stamps in self._read.values() for path in stamps} | set(self._specs)
        return {folder for folder in known if _stamp(folder) and folder.is_dir()} or {Path()}


def keep_building(
    specs: Sequence[Path],
    work: Work,
    templates: Path | None,
    each: Callable[[Job, Outcome], None],
    after: Callable[[Outcome], None],
) -> NoReturn:
    watcher = _Watcher(specs, work, templates)

    def build() -> None:
        closing = None
        for job, outcome in watcher.build_stale():
            outcome.show()
            closing = Outcome(messages=["Waiting for a change. Ctrl-C stops."])
            if not outcome.is_skipped:
                each(job, outcome)
        if closing:
            after(closing)
            closing.show()
            # Now, while nobody waits.
            gc.collect()

    try:
        build()
        while True:
            folders = watcher.folders()
            for _ in watchfiles.watch(
                *folders, watch_filter=None, recursive=False, step=15, rust_timeout=_POLL, yield_on_timeout=True
            ):
                build()
                if watcher.folders() != folders:
                    break
    except KeyboardInterrupt:
        raise typer.Exit from None
