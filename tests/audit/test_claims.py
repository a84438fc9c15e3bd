import pytest

import ehvreport
from tests.support.specs import Case, calculated, example, refusal, solved

# Zc = √(0.3/3e-6) = 316.2278 ohm, and at 1000 km B = jZc·sin(0.94868) = j256.98 ohm.
SPEC = """
[line.main]
voltage = "500 kV"
per_km = { r = "0 ohm/km", x = "0.3 ohm/km", b = "3 uS/km" }
[case.a]
study = "long_line"
line = "main"
lengths = ["1 km", "1000 km"]
"""


def claiming(result, value, tolerance=None, more=""):
    stated = f', tolerance = "{tolerance}"' if tolerance else ""
    return SPEC + f'claims = [{{ result = "{result}", value = "{value}"{stated} }}]\n{more}'


@pytest.mark.parametrize(
    ("result", "value", "tolerance", "agrees"),
    [
        ("Zc", "316.23 ohm", None, True),
        ("Zc", "316.22 ohm", None, True),
        ("Zc", "316.24 ohm", None, False),
        ("Zc", "316.2200 ohm", None, False),
        ("Zc", "0,3162 кОм", None, True),
        ("Zc", "317 ohm", "0.3 %", True),
        ("Zc", "317 ohm", "0.2 %", False),
        ("Zc", "317 ohm", "0.5 ohm", False),
        ("x0", "0.31 ohm/km", None, True),
        ("x0", "0.483 ohm/mi", None, True),
        ("x0", "-0.30 ohm/km", None, False),
        ("B[1]", "0.00+j256.98 ohm", None, True),
        ("B[1]", "0.00-j256.98 ohm", None, False),
        ("B[1]", "0.02+j256.98 ohm", None, False),
        ("B[1]", "256.98∠90.0° ohm", None, True),
        ("B[1]", "256.98∠-270.0° ohm", None, True),
        ("B[1]", "256.98∠90.2° ohm", None, False),
        ("B[1]", "256.98∠90.2° ohm", "0.3 deg", True),
        ("B[1].arg", "90.00 deg", None, True),
        ("B[1].re", "256.98 ohm", None, False),
    ],
)
def test_verdicts(result, value, tolerance, agrees):
    calculation = calculated(claiming(result, value, tolerance))
    (claim,) = Case(calculation).data["claims"]
    assert (claim["result"], claim["agrees"], calculation.passed) == (result, agrees, agrees)


def test_a_claim_is_judged_against_the_computed_value():
    assert not solved(claiming("Zc", "320 ohm", more='adopt = { Zc = "320 ohm" }')).data["claims"][0]["agrees"]


@pytest.mark.parametrize(
    ("result", "value", "tolerance", "words"),
    [
        ("Z_c", "316 ohm", None, 'Did you mean "Zc"?'),
        ("B", "1 ohm", None, '"B[0]" to "B[1]"'),
        ("B[2]", "1 ohm", None, '"B[0]" to "B[1]"'),
        ("Z_pi[0]", "3 uS", None, 'Did you mean "Y_pi"?'),
        ("Zc", "316", None, "in ohm"),
        ("Zc", "0 deg", None, "Zc.arg"),
        ("Zc", "316 ohm", "1 kV", "percentage"),
        ("Zc", "316 ohm", "-1 %", "zero or more"),
    ],
)
def test_a_claim_that_fits_no_result_is_an_input_error(result, value, tolerance, words):
    problem = refusal(claiming(result, value, tolerance))
    assert problem.line == 9
    assert words in str(problem)


def test_the_first_page_counts_disagreements_and_the_table_links_to_the_step():
    first, _, rest = ehvreport.render(calculated(claiming("Zc", "300.0 ohm"))).decode().partition('id="contents"')
    assert "Claims: 1, of which disagree: 1." in first
    assert '<a href="#case-1-step-14">' in rest.partition('id="case-1-claims"')[2].partition("</table>")[0]


@pytest.mark.parametrize(("name", "misprints"), [("audit-long-line-paper.toml", 14), ("audit-induced-paper.toml", 2)])
def test_the_audits_flag_the_misprints_and_nothing_else(name, misprints):
    calculation = example(name)
    cases = calculation.spec.main.text.split("\n[case.")[1:]
    for record, text in zip(calculation.records.values(), cases, strict=True):
        sound, wrong = (part.count("{ result") for part in text.partition("# Misprints:")[::2])
        assert [claim.agrees for claim in record.claims] == [True] * sound + [False] * wrong
        misprints -= wrong
    assert misprints == 0
