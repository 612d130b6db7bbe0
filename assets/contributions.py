"""The employer's contribution: for the coming year, for the next, and until the layers are paid."""

import polars as pl

from assets.ledger import ledger, stored_ledger
from assets.liabilities import revaluation
from assets.results import Tables
from assets.stage import Outcome, stage
from assets.year import Scenario, Year
from entryage.funding import contributions as funding
from entryage.funding.amortization import Amortizer
from entryage.funding.next_year import project_next_year
from entryage.funding.settlements import installments
from entryage.plan.types import PENSION
from entryage.project import BASELINE
from entryage.records import to_frame
from schemas.funding import (
    ContributionPayments,
    Contributions,
    LayerPayoff,
    NextYearLayers,
    NextYearRates,
    Settlements,
)
from schemas.liabilities import ExpectedPayments


@stage(ledger)
def contributions(year: Year) -> Outcome:
    """Normal cost, amortization and expenses for the coming year, by cost group and at each
    payment date; next year's rate by sub-plan, if asked for; and the payoff of each layer."""
    tables = year.for_each_program(_contribute)
    total = (
        tables[Contributions]
        .filter(scenario=BASELINE, program=PENSION)["employer_contribution"]
        .sum()
    )
    return Outcome(tables, {"employer_contribution": round(float(total))})


def _contribute(scenario: Scenario) -> Tables:
    basis, books = scenario.basis, stored_ledger(scenario)
    plan, today = basis.plan, basis.valuation_date
    due = funding.contributions(books, basis)
    coming = scenario.read(ExpectedPayments).filter(payment_year=basis.year_ending)
    benefits = float(coming["benefit_payments"].sum())
    outlook = project_next_year(books, revaluation(scenario), benefits, basis)
    amortizer = Amortizer(plan, plan, today, books.highest_funded_ratio)
    if outlook:
        payoff = [amortizer.installment(layer, amortizer.year) for layer in books.layers]
        payoff += outlook.amortizer.payoff(outlook.layers)
    else:
        payoff = list(amortizer.payoff(books.layers))
    return {
        Contributions: to_frame(due),
        ContributionPayments: to_frame(funding.payments(due, plan)),
        NextYearLayers: to_frame(outlook.layers if outlook else []),
        NextYearRates: to_frame(outlook.rates if outlook else []),
        Settlements: to_frame(installments(basis)),
        LayerPayoff: pl.DataFrame([each.row for each in payoff], infer_schema_length=None),
    }
