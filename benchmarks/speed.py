"""Whole processes beside efficalc and handcalcs, in one run. Run: python -m benchmarks.speed (Linux only)."""

import compileall
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.timing import run_process

ROOT = Path(__file__).parents[1]
EXAMPLE = (ROOT / "specs" / "long-line-330kv.toml").read_text(encoding="utf-8")
EHVREPORT = (sys.executable, "-m", "ehvreport")
RUNS, FORMULAS = 7, 60


def peer_scripts() -> dict[str, str]:
    """The same 60 scalar formulas for each, written to a file, with no figures."""
    formulas = [(f"x_{i + 1}", f"sqrt(x_{i} ** 2 + a * b) / (1 + a / b)") for i in range(FORMULAS)]
    efficalc = [
        "from efficalc import Calculation, Input, sqrt",
        "from efficalc.report_builder import ReportBuilder",
        "def calculation():",
        "    a, b, x_0 = Input('a', 1.5), Input('b', 40.0), Input('x_0', 2.0)",
        *(f"    {name} = Calculation('{name}', {formula})" for name, formula in formulas),
        "open('efficalc.html', 'w').write(ReportBuilder(calculation).get_html_as_str())",
    ]
    handcalcs = [
        "from math import sqrt",
        "from handcalcs.decorator import handcalc",
        "@handcalc()",
        "def calculation(a, b, x_0):",
        *(f"    {name} = {formula}" for name, formula in formulas),
        "open('handcalcs.tex', 'w').write(calculation(1.5, 40.0, 2.0)[0])",
    ]
    return {"efficalc": "\n".join(efficalc), "handcalcs": "\n".join(handcalcs)}


def with_cases(count: int) -> str:
    head, case = EXAMPLE.split("[case.circuits]")
    cases = (f"[case.circuits]{case}".replace("250 km", f"{200 + k} km") for k in range(count))
    return head + "".join(text.replace("case.circuits", f"case.c{k}") for k, text in enumerate(cases))


def save_to_html(folder: Path) -> float:
    """The median time from saving a changed spec to the new HTML, with all default formats being built."""
    spec, page, times = folder / "watched.toml", folder / "reports" / "watched.html", []
    spec.write_text(EXAMPLE, encoding="utf-8")
    command = [*EHVREPORT, "build", "--watch", spec.name]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        for run in range(RUNS):
            assert process.stderr
            next(line for line in process.stderr if line.startswith("Waiting"))
            time.sleep(0.5)
            before, start = page.stat().st_mtime_ns, time.perf_counter()
            spec.write_text(re.sub("8.7 m", f"{9 + run / 10} m", EXAMPLE), encoding="utf-8")
            while page.stat().st_mtime_ns == before:
                time.sleep(0.003)
            times.append(time.perf_counter() - start)
        process.terminate()
    return median(times)


def fleet(folder: Path, count: int) -> tuple[float, float]:
    (specs := folder / f"fleet-{count}").mkdir()
    for k in range(count):
        (specs / f"{k}.toml").write_text(EXAMPLE.replace("250 km", f"{100 + k / 4} km"), encoding="utf-8")
    return run_process(*EHVREPORT, "build", specs, "--format", "json", "-j", 2, folder=folder)


def measure(folder: Path) -> None:
    for name, text in (*peer_scripts().items(), ("a", EXAMPLE), ("five", with_cases(5)), ("fifty", with_cases(50))):
        (folder / (f"run_{name}.py" if "calc" in name else f"{name}.toml")).write_text(text, encoding="utf-8")
    commands = {name: (sys.executable, f"run_{name}.py") for name in peer_scripts()}
    commands |= {"check": (*EHVREPORT, "check", "a.toml")}
    commands |= {formats: (*EHVREPORT, "build", "a.toml", "--format", formats) for formats in ("html", "html,pdf")}
    # In turns, so that a busy spell hits all alike. The first round fills the caches.
    rounds = [{name: run_process(*words, folder=folder) for name, words in commands.items()} for _ in range(RUNS + 1)]
    seconds = {name: median(taken[name][0] for taken in rounds[1:]) for name in commands}

    def report(job: str, taken: float, peer: str, target: float, more: str = "") -> None:
        ratio = taken / seconds[peer]
        verdict = "met" if ratio <= target else "MISSED"
        print(f"{job}: {taken:.2f} s, {ratio:.2f} × {peer} (target {target}: {verdict}){more}", flush=True)

    print(f"efficalc: {seconds['efficalc']:.2f} s; handcalcs: {seconds['handcalcs']:.2f} s")
    report("check", seconds["check"], "efficalc", 1.25)
    report("HTML", seconds["html"], "handcalcs", 1.0)
    report("HTML and PDF", seconds["html,pdf"], "handcalcs", 3.5, f"; {rounds[-1]['html,pdf'][1]:.0f} MB (target 400)")
    report("--watch", save_to_html(folder), "efficalc", 1.0)
    (_, few), (taken, many) = fleet(folder, 100), fleet(folder, 1000)
    report("1,000 specs to JSON", taken, "check", 25, f"; {many:.0f} MB, against {few:.0f} MB for 100")
    if "--quick" not in sys.argv:
        five, fifty = ((*EHVREPORT, "build", f"{name}.toml", "--format", "html,pdf") for name in ("five", "fifty"))
        seconds["5 cases"] = run_process(*five, folder=folder)[0]
        taken, memory = run_process(*fifty, folder=folder)
        report("50 cases, HTML and PDF", taken, "5 cases", 11, f"; {memory:.0f} MB")


if __name__ == "__main__":
    # As an install does; the peers were compiled at theirs.
    compileall.compile_dir(ROOT / "ehvreport", quiet=1)
    with TemporaryDirectory() as scratch:
        measure(Path(scratch))
