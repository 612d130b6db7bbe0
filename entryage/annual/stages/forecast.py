"""Future valuations, for a plan that asks for them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from entryage.annual.stage import Caution, Outcome, Tables, stage
from entryage.annual.stages.ledger import ledger, stored_ledger
from entryage.annual.stages.liabilities import valuation_terms, valued
from entryage.annual.year import Scenario
from entryage.funding.paying.contributions import contributions
from entryage.funding.paying.next_year import RateInForce, adopted_rates
from entryage.plan.policy.forecast import Forecast
from entryage.projection import stochastic
from entryage.projection.entrants import Cohorts, recent_hires, replacements
from entryage.projection.flows import Flows, RunOff
from entryage.projection.forecast import ForecastYear
from entryage.projection.forecast import forecast as future_years
from entryage.projection.fund import Start
from entryage.projection.rates import Rates
from entryage.records import to_frame
from entryage.tables.results import liabilities, projection
from entryage.tables.results.funding import RatesInForce
from entryage.valuation.arithmetic.arrays import Array

BY_YEAR = (liabilities.ExpectedPayments, liabilities.ExpectedPayroll, liabilities.ExpectedMembers)
MOST_PAYMENTS_GAP = 0.25
PAYMENTS_FOLLOW = Caution(
    "payments_follow_statements",
    f"The forecast's first year pays within {MOST_PAYMENTS_GAP:.0%} of last year's benefits.",
)


@stage(ledger, per="scenario", last_years=["ledger", "contributions"], checks=[PAYMENTS_FOLLOW])
def forecast(scenario: Scenario) -> Outcome:
    """Each future year's members, liability, assets, new layers and rates on the stated returns,
    and their spread over random returns. Empty unless the plan has a `forecast` key."""
    basis = scenario.basis
    if (terms := basis.plan.forecast) is None:
        return Outcome()
    starts, joining = starts_of(scenario, terms)
    years = list(future_years(starts, terms, stochastic.stated_returns(terms, basis)))
    tables: Tables = {
        projection.Forecasts: to_frame(replace(x, new_layers=[]) for x in years).with_columns(
            new_entrants=np.repeat(joining, len(starts)),
            new_base=pl.Series([float(sum(x.balance for x in y.new_layers)) for y in years]),
        ),
        projection.ForecastLayers: _new_layers(years[len(starts) :]),
    }
    if draws := terms.stochastic:
        paths = future_years(starts, terms, stochastic.drawn_returns(terms, draws, basis))
        percentiles, chances = stochastic.summarize(paths, draws)
        tables[projection.ForecastPercentiles] = to_frame(percentiles)
        tables[projection.ForecastChances] = to_frame(chances)
    firsts = zip(scenario.programs, years, strict=False)
    faults = [x for each, first in firsts for x in _payment_faults(each, first.benefit_payments)]
    return Outcome(tables, faults={PAYMENTS_FOLLOW: faults})


def _payment_faults(scenario: Scenario, first: float) -> Iterator[str]:
    """A scenario goes by the baseline's payments, unless only the scenario has a forecast."""
    paid = scenario.statement.benefits_and_refunds
    has_own = scenario.is_baseline or not scenario.baseline.basis.plan.forecast
    if has_own and abs(first - paid) > MOST_PAYMENTS_GAP * paid + 1:
        expected = scenario.read(liabilities.ExpectedPayments)
        sums = expected.filter(payment_year=scenario.basis.year_ending)["lump_sums"].sum()
        advice = (
            f". Of the first, {sums:,.0f} is single sums. If members draw DROP accounts or refunds "
            "over several years, set assumptions.payout_years"
        )
        yield (
            f"{scenario}: the forecast pays {first:,.0f} in its first year, against {paid:,.0f} in "
            f"the statements of the year before{advice * (float(sums) > (first - paid) / 2 > 0)}"
        )


def starts_of(scenario: Scenario, terms: Forecast) -> tuple[list[Start], Array]:
    """Each program today, with new entrants in its flows; and how many join each year."""
    starts: list[Start] = []
    joining: Array = np.zeros(terms.years + 1)
    for program in scenario.programs:
        start = closed_group(program)
        if terms.group == "open" and (cohorts := _entrants(program, scenario, terms)):
            if not starts:  # the first program has all the members
                joining = replacements(start.flows, cohorts, terms)
            entrants = cohorts.total(joining)
            if program.basis.supplied:
                census = Flows.of(_expected(program), program.basis)
                entrants = entrants.scaled_like(census, start.ledger.costs)
            start = replace(start, flows=start.flows + entrants)
        starts.append(start)
    return starts, joining


def _entrants(program: Scenario, everyone: Scenario, terms: Forecast) -> Cohorts | None:
    """Scenarios that value members alike share them."""

    def cohorts() -> Cohorts | None:
        hires = recent_hires(everyone.census, terms.new_entrants, everyone.basis)
        return Cohorts.of(hires, terms, program.basis) if len(hires) else None

    key = valuation_terms(program.basis), terms.new_entrants, terms.years
    return program.year.once(key, cohorts)


def closed_group(scenario: Scenario) -> Start:
    """The program today, with the flows of today's members."""
    basis, books = scenario.basis, stored_ledger(scenario)
    rows = _expected(scenario)
    flows = Flows.of(rows, basis)
    market = scenario.funding_statements[scenario.program].closing_net_position
    if split := basis.valuation.program_assets:
        pooled = sum(scenario.funding_statements[x].closing_net_position for x in basis.programs)
        market = split.part_of(pooled, basis.program)
    last_rates = None
    if last := scenario.funded_from:
        then = stored_ledger(last)
        if [x.cost_group for x in then.costs] == [x.cost_group for x in books.costs]:
            last_rates = Rates.of(contributions(then, last.basis), then, last.basis)
    flows = flows.fitted_to(books.costs, basis) if basis.supplied or basis.years_rolled else flows
    adopted = list(adopted_rates(books, set_earlier(scenario), basis))
    return Start(basis, books, market, flows, RunOff.of(rows, basis), last_rates, adopted)


def set_earlier(scenario: Scenario) -> list[RateInForce]:
    """By last year's valuation and those before it, in a plan that adjusts for its lag."""
    last = scenario.funded_from if scenario.basis.plan.funding.adjusts_for_lag else None
    return last.records(RateInForce, RatesInForce) if last else []


def _expected(scenario: Scenario) -> pl.DataFrame:
    """Supplied figures have no cash flows, so theirs come from the census too."""
    if scenario.basis.supplied:
        return valued(scenario).by_year
    return pl.concat(map(scenario.read, BY_YEAR), how="diagonal")


def _new_layers(years: list[ForecastYear]) -> pl.DataFrame:
    rows = [
        vars(layer) | {"program": year.program, "forecast_year": year.forecast_year}
        for year in years
        for layer in year.new_layers
    ]
    return pl.DataFrame(rows, infer_schema_length=None)
