"""The unfunded liability, from last year's to this year's. What raises it is positive."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from entryage.experience.health_sources import HealthYear
from entryage.experience.investments import Return
from entryage.funding.assets.cash_timing import CashTiming, as_measured
from entryage.funding.assets.financials import Changes
from entryage.funding.ledger import Ledger
from entryage.funding.paying.contributions import contributions
from entryage.plan.basis import Basis
from entryage.plan.interest import Terms
from entryage.plan.types import MEMBER_SOURCES, PENSION_MEMBER_SOURCES
from entryage.valuation.programs import program_of

CASH_SOURCES = ("investments", "contributions", "expenses", "loads", "other_cash_flow", "timing")
LIABILITY_SOURCES = (*MEMBER_SOURCES, "benefit_payments", "leavers_normal_cost")
EXPERIENCE: tuple[str, ...] = (*CASH_SOURCES, *LIABILITY_SOURCES, "premiums", "demographic")
EXPERIENCE += ("roll_forward", "unexplained")
CHANGES = ("plan_change", "trend", "assumption_change", "method_change", "reserves")
SECTIONS = {
    "expected": ("opening", "service_cost", "interest", "amortization", "benefits_paid"),
    "experience": EXPERIENCE,
    "changes": CHANGES,
}


@dataclass(frozen=True)
class PlanYear:
    """The year between two valuations."""

    last: Ledger
    ledger: Ledger
    statement: Changes
    prior: Basis
    basis: Basis
    expected_normal_cost: float | None = None  # on the pay expected, if it was stated on more

    @property
    def terms(self) -> Terms:
        return Terms.of(self.prior.plan)

    @property
    def on_benefits(self) -> float:
        """What 1 that is paid out would have grown to by the year's end."""
        timing = CashTiming.of(self.prior.plan)
        return 1 + self.terms.interest_rate * timing.weight(timing.benefit_months)

    def from_due_date(self, amount: float) -> float:
        return self.terms.a_year_on(0, -amount)


def develop(year: PlanYear, members: pl.DataFrame | HealthYear | None) -> dict[str, float]:
    """Amounts by source, which add up to this year's. A pension's `members` are their losses."""
    last, rate = year.last, year.terms.interest_rate
    amounts = {
        "opening": last.uaal,
        "interest": last.uaal * rate,
        "amortization": -year.from_due_date(last.payment),
        "plan_change": sum(cost.plan_change for cost in year.ledger.costs),
        "assumption_change": sum(cost.assumption_change for cost in year.ledger.costs),
        "method_change": (year.ledger.experience.method_change or 0)
        + sum(cost.method_change for cost in year.ledger.costs),
        "reserves": _to_reserves(year),
        "investments": -valuation_return(year).gain,
    }
    if was_added := sum(cost.outside_census for cost in last.costs):
        # Once the census shows the benefit, its members have a loss that offsets this.
        amounts["data"] = sum(x.carried_liability for x in year.ledger.costs) - was_added * (
            1 + rate
        )
    if year.expected_normal_cost is not None:
        unearned = sum(cost.normal_cost for cost in last.costs) - year.expected_normal_cost
        amounts["leavers_normal_cost"] = -year.from_due_date(unearned)
    for source, amount in (*_cash_flow_losses(year), *_liability_losses(year, members)):
        amounts[source] = amounts.get(source, 0) + amount
    if members is None and not program_of(year.basis).pays_pensions:
        amounts |= _losses_in_total(year, amounts)
    remainder = members.remainder if isinstance(members, HealthYear) else "unexplained"
    return {"unexplained": 0.0} | amounts | {remainder: year.ledger.uaal - sum(amounts.values())}


def measures(amounts: Mapping[str, float]) -> dict[str, float]:
    """The key results, in which a gain is positive."""

    def gain(sources: tuple[str, ...]) -> float:
        return -sum(amounts.get(source, 0) for source in sources)

    gains = {"experience_gain": gain(EXPERIENCE), "unexplained_gain": gain(("unexplained",))}
    if "amortization" not in amounts:  # as with no trust
        return gains
    return gains | {
        "uaal_interest": amounts["interest"],
        "amortization_paid_with_interest": -amounts["amortization"],
        "expected_uaal": -gain(SECTIONS["expected"]),
        "investment_gain": gain(("investments",)),
        "contribution_gain": gain(("contributions",)),
    }


def _to_reserves(year: PlanYear) -> float:
    names = year.basis.plan.funding.funds("reserve")
    reserves = (fund for fund in year.ledger.funds if fund.fund in names)
    return sum((fund.additions or 0) - (fund.deductions or 0) for fund in reserves)


def valuation_return(year: PlanYear) -> Return:
    """Before any change of method or transfer to reserves."""
    closing = year.ledger.valuation_assets + (year.ledger.experience.method_change or 0)
    ends = year.last.valuation_assets, closing + _to_reserves(year)
    return Return.between("valuation", *ends, year.statement, year.prior.plan)


def _cash_flow_losses(year: PlanYear) -> Iterator[tuple[str, float]]:
    last, plan, rate = year.last, year.prior.plan, year.terms.interest_rate
    owed, statement = contributions(last, year.prior), as_measured(year.statement, plan)
    allowance, others = (sum(x.admin_expense for x in owed), sum(x.allowances for x in owed))
    cost = sum(c.normal_cost for c in last.costs) + last.payment
    yield "contributions", year.from_due_date(cost + others)
    yield "expenses", -year.from_due_date(allowance)
    if others != allowance:
        yield "loads", -year.from_due_date(others - allowance)

    timing = CashTiming.of(plan)
    flows_in = (
        *(("contributions", *each) for each in timing.contributed(statement)),
        ("contributions", statement.member_contributions, 6),
        ("expenses", -statement.admin_expenses, 6),
        ("other_cash_flow", statement.other_changes, 6),
        ("other_cash_flow", statement.restatement, 0),
    )
    for source, amount, months in flows_in:
        with_interest = amount * (1 + rate) ** (1 - months / 12)
        yield source, -with_interest
        # The investment loss is measured with the asset method's own interest.
        yield "timing", with_interest - amount * (1 + rate * timing.weight(months))


def _liability_losses(
    year: PlanYear, members: pl.DataFrame | HealthYear | None
) -> Iterator[tuple[str, float]]:
    if isinstance(members, HealthYear):
        yield from members.losses(year.ledger.costs, year.on_benefits).items()
        return
    if members is None:
        supplied = year.basis.supplied
        yield from ((name, -gain) for name, gain in (supplied.gains if supplied else {}).items())
        return
    totals = members.select(pl.col(pl.Float64).sum()).row(0, named=True)
    yield from ((source, totals[source]) for source in PENSION_MEMBER_SOURCES)
    from_mid_year, implied = year.on_benefits, totals["benefits_implied"]
    yield "benefit_payments", (year.statement.benefits_and_refunds - implied) * from_mid_year
    yield "timing", implied * from_mid_year - totals["benefits_with_interest"]


def _losses_in_total(year: PlanYear, amounts: Mapping[str, float]) -> dict[str, float]:
    """With supplied figures, `demographic` is the rest of the change in health's liability."""
    last, costs, rate = year.last, year.ledger.costs, year.terms.interest_rate
    own = {
        "premiums": amounts.get("premiums", 0) + sum(cost.premium_change for cost in costs),
        "trend": amounts.get("trend", 0) + sum(cost.trend_change for cost in costs),
    }
    expected = sum(cost.aal for cost in last.costs) * (1 + rate)
    expected += year.from_due_date(sum(cost.normal_cost for cost in last.costs))
    expected -= year.statement.benefits_and_refunds * year.on_benefits
    known = (*MEMBER_SOURCES, "leavers_normal_cost", "plan_change", "assumption_change")
    expected += sum(cost.method_change for cost in costs)
    expected += sum(own.values()) + sum(amounts.get(source, 0) for source in known)
    return own | {"demographic": sum(cost.aal for cost in costs) - expected}
