import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path


def best_of(runs: int, *jobs: Callable[[], object]) -> list[float]:
    """Each job's least time in seconds. The jobs take turns, so that a busy spell hits them alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(runs):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def run_process(*command: object, folder: Path | None = None) -> tuple[float, float]:
    """Seconds, and the peak memory of the largest process in MB. Linux only."""
    # A child's peak memory starts at its parent's, so a small process in between does the measuring.
    code = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL); assert status in (0, 1);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    done = subprocess.run([sys.executable, "-c", code, *map(str, command)], cwd=folder, capture_output=True, text=True)
    if done.returncode or "Traceback" in done.stderr:
        raise RuntimeError(done.stderr)
    seconds, megabytes = map(float, done.stdout.split())
    return seconds, megabytes
