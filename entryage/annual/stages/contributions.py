"""The employer's contribution: for the coming year, for the next, and until the layers are paid."""

from collections.abc import Iterator
from operator import sub

import polars as pl

from entryage.annual.stage import Caution, Faults, Outcome, Tables, stage
from entryage.annual.stages.forecast import set_earlier, starts_of
from entryage.annual.stages.ledger import ledger, stored_ledger
from entryage.annual.stages.liabilities import revaluation
from entryage.annual.year import Scenario
from entryage.funding.amortization import Installment
from entryage.funding.layers import inside
from entryage.funding.ledger import Ledger
from entryage.funding.paying import contributions as employers
from entryage.funding.paying import outlook
from entryage.funding.paying.fixed_rates import fixed_contributions
from entryage.funding.paying.later_years import Meantime, later_years
from entryage.funding.paying.next_year import NextYearProjection, project_next_year
from entryage.funding.paying.settlements import installments
from entryage.plan.policy.cost_methods import AGGREGATE, ENTRY_AGE, NEWEST_TIER
from entryage.plan.policy.forecast import Forecast
from entryage.plan.policy.rates import rate_in
from entryage.records import to_frame
from entryage.tables.results import funding
from entryage.tables.results.liabilities import CostMethods, ExpectedPayments

ROUNDED_RATE = 0.005  # a board may round the rate that it adopts by so much
OTHERS_ARE_STATED = Caution(
    "nonemployer_rate_is_stated",
    "A plan with fixed rates has one for any other contributor that its statements show.",
)
ADOPTED_IS_KNOWN = Caution(
    "adopted_rates_are_known",
    "A plan that adjusts for its lag knows the rates that are paid in the meantime.",
)


@stage(
    ledger,
    per="program",
    last_years=["contributions"],
    checks=[ADOPTED_IS_KNOWN, OTHERS_ARE_STATED],
)
def contributions(scenario: Scenario) -> Outcome:
    """Normal cost, amortization and expenses for the coming year, by cost group and at each
    payment date; any fixed rates beside them; a later year's rate, if asked for; and how and when
    the unfunded liability is paid off."""
    basis, books = scenario.basis, stored_ledger(scenario)
    due = employers.contributions(books, basis)
    coming = scenario.read(ExpectedPayments).filter(payment_year=basis.year_ending)
    benefits = dict(coming.group_by("cost_group").agg(pl.sum("benefit_payments")).iter_rows())
    ahead = project_next_year(books, revaluation(scenario), benefits, set_earlier(scenario), basis)
    *before, last = ahead.years if ahead else later_years(books, basis, Meantime(0, 0.0))
    payoff = [
        x.amortizer.installment(own, x.amortizer.year)
        for x in before
        for own in inside(x.ledger.layers)
    ]
    payoff += last.amortizer.payoff(inside(last.ledger.layers))
    in_force = ahead.in_force[: len(due)] if ahead and basis.plan.funding.adjusts_for_lag else []
    adopted = [each.employer_rate for each in in_force]
    tables: Tables = {
        funding.Contributions: to_frame(due),
        funding.ContributionPayments: to_frame(employers.payments(due, basis.plan)),
        funding.FixedContributions: to_frame(fixed_contributions(due, basis, adopted)),
        funding.NextYearLayers: to_frame(last.ledger.layers if ahead else []),
        funding.NextYearRates: to_frame(ahead.rates if ahead else []),
        funding.RatesInForce: to_frame(ahead.in_force if ahead else []),
        funding.Settlements: to_frame(installments(basis)),
        funding.LayerPayoff: pl.DataFrame([each.row for each in payoff], infer_schema_length=None),
    }
    total = sum(each.employer_contribution for each in due)
    faults: Faults = {
        ADOPTED_IS_KNOWN: _unknown_rates(scenario, ahead),
        OTHERS_ARE_STATED: _unstated_others(scenario),
    }
    return Outcome(
        tables | _outlook(scenario, books, payoff), {"employer_contribution": round(total)}, faults
    )


def _outlook(scenario: Scenario, books: Ledger, payoff: list[Installment]) -> Tables:
    basis, names = scenario.basis, list(scenario.basis.plan.funding.cost_groups)
    fixed, years = basis.plan.funding.fixed, list[outlook.UnfundedYear]()
    if fixed and not fixed.nonemployer_pays_rest:
        is_open = fixed.projection == "open_group"
        costs = _open_group(scenario, books) if is_open else outlook.on_payroll_growth(books, basis)
        years = outlook.at_fixed_rates(books, costs, fixed, basis)
        paths = [outlook.in_total(years), *([x for x in years if x.cost_group == n] for n in names)]
        found = [outlook.outlook_at_fixed_rates(each, basis) for each in paths]
    elif basis.plan.funding.cost_method.name == AGGREGATE:
        found = []
    else:
        parts = [payoff, *([x for x in payoff if x.layer.cost_group == n] for n in names)]
        found = [outlook.outlook_of_layers(each, basis) for each in parts]
    rows = [vars(x) | {"cost_group": name} for x, name in zip(found, [None, *names], strict=False)]
    reasonable = outlook.reasonable_contribution(books, _on_own_terms(scenario), basis)
    return {
        funding.FundingOutlook: pl.DataFrame(rows, infer_schema_length=None),
        funding.FixedRateProjection: to_frame(years),
        funding.ReasonableContributions: to_frame([reasonable] if reasonable else []),
    }


def _open_group(scenario: Scenario, books: Ledger) -> outlook.CostsIn:
    entrants = (scenario.basis.plan.forecast or Forecast()).new_entrants
    terms = Forecast(years=outlook.YEARS, new_entrants=entrants)
    starts, _ = starts_of(scenario.governing, terms)
    [flows] = (x.flows for x in starts if x.basis.program == scenario.program)
    return lambda year: [flows.cost(n, year, cost) for n, cost in enumerate(books.costs)]


def _on_own_terms(scenario: Scenario) -> tuple[float, float]:
    """A reasonable contribution cannot rest on another tier's benefits."""
    rows = scenario.read(CostMethods).select("method", "aal", "normal_cost").iter_rows()
    methods = {name: amounts for name, *amounts in rows}
    if NEWEST_TIER not in methods:
        return 0.0, 0.0
    aal, cost = map(sub, methods[ENTRY_AGE], methods[NEWEST_TIER])
    return aal, cost


def _unstated_others(scenario: Scenario) -> Iterator[str]:
    basis, paid = scenario.basis, scenario.statement.nonemployer_contributions
    funding = basis.plan.funding
    if scenario.is_baseline and paid and funding.fixed and not funding.fixed.nonemployer_pays_rest:
        rates = (funding.rates_of(name).nonemployer for name in funding.cost_groups)
        if all(rate_in(each, basis.year_beginning) is None for each in rates):
            yield (
                f"nonemployers paid {paid:,.0f} for {scenario.program} last year, but fixed_rates "
                "has no nonemployer rate for the coming one"
            )


def _unknown_rates(scenario: Scenario, ahead: NextYearProjection | None) -> Iterator[str]:
    if ahead and scenario.is_baseline and scenario.basis.plan.funding.adjusts_for_lag:
        earlier = {(x.cost_group, x.year_beginning): x.employer_rate for x in set_earlier(scenario)}
        for each in ahead.in_force:
            was = earlier.get((each.cost_group, each.year_beginning), each.employer_rate)
            if abs(was - each.employer_rate) > ROUNDED_RATE:
                yield (
                    f"next_year.adopted_rate has {each.employer_rate:.2%} for the year that begins "
                    f"in {each.year_beginning}, in place of the {was:.2%} that a valuation set"
                )
        last = ahead.years[-1].basis.year_beginning
        unset = {x.year_beginning for x in ahead.in_force if not x.is_adopted} - {last}
        for year in sorted(unset):
            yield (
                f"the {scenario.program} rate for the year that begins in {year} is taken to be "
                "this valuation's. Give the one that is in force as next_year.adopted_rate"
            )
