"""The plan in words."""

import pytest

import entryage
from entryage import examples
from tests.support.reports import in_words, rows
from tests.support.ruled import basis_with


def test_a_formula_reads_as_the_plan_states_it():
    """LAFPP's Tier 2, from Segal's Exhibit IV."""
    _, provisions, *_ = in_words(entryage.load_basis(examples.FOLDER / "lafpp", 2016))
    terms = {each.cells[0]: each.cells[1] for each in rows(provisions.exhibits[1])}
    assert terms["Service pension"] == (
        "When service is at least 20 years. Pension, as a share of final average pay: 2% for "
        "each year of service; from 25 years, 55% plus 3% for each later year; at most 70%. 100% "
        "continues to the spouse, up to 55% of final average pay."
    )


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("annuity(account + $1)", "the annuity bought by (the member's account + $1)"),
        ("annuity(account) + $1", "the annuity bought by the member's account + $1"),
        (
            "$300 if hire_date < 2011-07-01 or age >= 62 and service >= 5 else min(pay, $9)",
            "$300 if the hire date is before July 1, 2011 or (age is at least 62 and service is "
            "at least 5 years), otherwise the lesser of pay and $9",
        ),
    ],
)
def test_a_rule_reads_as_a_sentence(tmp_path, rule, words):
    _, provisions, *_ = in_words(basis_with(tmp_path, {"pension": rule}, {"equivalence_rate": 0}))
    terms = {each.cells[0]: each.cells[1] for each in rows(provisions.exhibits[0])}
    assert terms["Normal"] == f"When age is at least 60. Pension: {words}."
