"""Each export, loaded into the program that it is for."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.support import opendss
from tests.support.specs import ROOT, SPEC, Case, example, solved, write

LOADED = (
    '[site]\nfrequency = "60 Hz"\n'
    + SPEC.replace('"250 km"', '"250 km", "600 km"')
    + 'circuits = 2\nload = { voltage = "330 kV", power = "500 MW", reactive_power = "40 Mvar" }\n'
)


@pytest.mark.parametrize(
    ("name", "case", "prefix"),
    [
        ("constants-220kv.toml", "matrices", ""),
        ("identify-220kv.toml", "measured", ""),
        ("identify-220kv-many.toml", "measured", "fit_"),
    ],
)
def test_opendss_gets_our_matrices(cli, name, case, prefix):
    assert cli("export", ROOT / "specs" / name, "--case", case, "--to", "opendss", "-o", "line.dss").exit_code == 0
    opendss.start()
    opendss.run(f'redirect "{Path("line.dss").resolve()}"')
    opendss.run(f"new line.l bus1=a bus2=b linecode={case} length=2000 units=m", "solve")
    opendss.DSS.ActiveCircuit.SetActiveElement("line.l")
    nodal = opendss.DSS.ActiveCircuit.ActiveCktElement.Yprim.view(complex).reshape(12, 12)
    ours = Case(example(name))
    np.testing.assert_allclose(np.linalg.inv(-nodal[:6, 6:]) / 2, ours[f"{prefix}Z"], rtol=1e-4)
    np.testing.assert_allclose(
        (nodal[:6, :6] + nodal[:6, 6:]).imag / (100 * np.pi) * 1e9, ours[f"{prefix}C"], rtol=1e-4
    )


def test_doubts_travel_with_an_export(cli):
    result = cli("export", ROOT / "specs/identify-220kv.toml", "--to", "opendss")
    assert "! Warning: These measurements do not determine" in result.stdout
    assert "do not determine" in result.stderr


def assert_load_flow_matches(net, ours):
    """Fed with our sending-end voltage, the far end comes out at the load's, with our angle and power."""
    import pandapower

    pandapower.runpp(net, numba=False, init="flat", tolerance_mva=1e-9)
    far = net.res_bus.iloc[1::2]
    np.testing.assert_allclose(far.vm_pu, 1, rtol=1e-4)
    np.testing.assert_allclose(-far.va_degree, np.angle(ours["U_send"], deg=True), rtol=1e-4)
    np.testing.assert_allclose(net.res_ext_grid.p_mw + 1j * net.res_ext_grid.q_mvar, ours["S_send"], rtol=1e-4)


def test_pandapower_gets_our_sending_end(cli):
    import pandapower

    exported, ours = json.loads(cli("export", write("a.toml", LOADED), "--to", "pandapower").stdout), solved(LOADED)
    net = pandapower.create_empty_network(f_hz=exported["f_hz"])
    for line, voltage in zip(exported["lines"], ours["U_send"], strict=True):
        near, far = pandapower.create_buses(net, 2, exported["vn_kv"])
        pandapower.create_ext_grid(net, near, vm_pu=abs(voltage) / 330)
        pandapower.create_load(net, far, p_mw=500, q_mvar=40)
        pandapower.create_line_from_parameters(net, near, far, **line)
    assert_load_flow_matches(net, ours)


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_matpower_gets_our_sending_end(cli):
    from pandapower.converter.matpower import from_mpc

    assert cli("export", write("a.toml", LOADED), "--to", "matpower", "--base-mva", 250, "-o", "a.m").exit_code == 0
    assert_load_flow_matches(from_mpc("a.m", f_hz=60), solved(LOADED))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--to", "opendss"), "long_line exports to pandapower or matpower"),
        (("--to", "matpower", "--case", "b"), "Known cases: a"),
    ],
)
def test_what_cannot_be_given_names_what_can(cli, words, message):
    result = cli("export", write("a.toml", SPEC), *words)
    assert result.exit_code == 2
    assert message in result.stderr
