import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

import ehvreport
from tests.support.specs import ROOT, SPEC, write


def test_the_wheel_runs_from_any_folder(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    spec = write(tmp_path / "work" / "a.toml", SPEC.replace("conductor = {", 'conductor = "Drake" # {'))
    code = "import ehvreport.__main__ as app; print(app.__file__); app.main()"
    result = subprocess.run(
        [sys.executable, "-c", code, "build", "a.toml", "--format", "html", "--lang", "uk"],
        cwd=spec.parent,
        env={**os.environ, "PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
        check=True,
    )
    assert result.stdout.startswith(str(tmp_path / "site"))
    assert b"data:font/woff2" in (spec.parent / "reports" / "a.html").read_bytes()


def test_the_public_names_stay():
    public = {"Calculation", "RenderError", "Spec", "SpecError", "__version__", "calculate", "load", "render"}
    assert set(ehvreport.__all__) == public
    assert all(callable(getattr(ehvreport, name)) for name in public - {"__version__"})
