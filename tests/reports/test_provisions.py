"""The plan in words."""

import entryage
from entryage import examples
from tests.support.reports import in_words, rows


def test_a_formula_reads_as_the_plan_states_it():
    """LAFPP's Tier 2, from Segal's Exhibit IV."""
    _, provisions, *_ = in_words(entryage.load_basis(examples.FOLDER / "lafpp", 2016))
    terms = {each.cells[0]: each.cells[1] for each in rows(provisions.exhibits[1])}
    assert terms["Service pension"] == (
        "At any age with 20 years of service. Pension, as a share of final average pay: 2% for "
        "each year of service; from 25 years, 55% plus 3% for each later year; at most 70%. 100% "
        "continues to the spouse, up to 55% of final average pay."
    )
