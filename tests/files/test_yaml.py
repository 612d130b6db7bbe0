"""No key or value of a YAML file is dropped unseen."""

import pytest

from tests.support.extracts import aal_of, basis_of, refusal

MONTHS, FUNDING = "    pay_average_months: 36\n", "funding:\n"


@pytest.mark.parametrize("amount", ["350,000", "$350,000", "350,000.00", '"350,000"', "350_000"])
def test_a_thousands_comma_between_braces_is_part_of_its_number(starter, amount):
    starter.edit("plan.yaml", MONTHS, f"{MONTHS}    pay_limit: {{amount: {amount}, year: 2025}}\n")
    assert basis_of(starter).plan.tiers["general"].pay_limit[0].amount == 350_000


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("corridor: 20%", "corridor: 20,5%", "found '5%', expected `key: value`"),
        ("years: 5,", "years: 5, 000,", "found '000', expected `key: value`"),
        ("corridor: 20%", "corridor 20%", "found 'corridor 20%', expected `key: value`"),
        (FUNDING, f"{FUNDING}  0:\n", "found '0', expected a known key"),
        (FUNDING, f"{FUNDING}  no: 1\n", "found 'no', expected a known key"),
        (FUNDING, f"{FUNDING}  rate_lag_year:\n", "the nearest is rate_lag_years"),
        (FUNDING, f"{FUNDING}  smoothing!: {{years: 3}}\n", "expected each key once"),
        ("refund: {refund: true}", "refund:", "termination.refund: expected a value"),
        (
            FUNDING,
            f"forecast: {{returns: {{2026: 1%, 2026.0: 2%}}}}\n{FUNDING}",
            "each number once",
        ),
        (FUNDING, f"labels: {{genral: General}}\n{FUNDING}", "the nearest is general"),
    ],
)
def test_what_would_vanish_is_refused(starter, old, new, message):
    starter.edit("plan.yaml", old, new)
    assert message in starter.problems()[0]


def test_a_change_cannot_remove_a_key_that_is_not_there(starter):
    starter.edit("2025/valuation.yaml", "\n", "\nchanges: {tiers: {general: {colas: null}}}\n")
    assert "the nearest is cola" in refusal(starter)


def test_spaces_that_were_pasted_from_a_web_page_are_spaces(starter):
    clean = aal_of(starter)
    starter.edit("plan.yaml", "  inflation: 2.5%", "\xa0\xa0inflation:\u202f2.5%\u200b")
    assert aal_of(starter) == clean


def test_a_published_figure_must_be_of_a_measure(starter):
    header = "scenario,program,split,segment,measure,value,tolerance\n"
    starter.write("2025/published.csv", f"{header}baseline,pension,total,all,normal_cots,1,1%\n")
    assert "the nearest is normal_cost" in starter.problems()[0]
