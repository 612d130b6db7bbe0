"""A valuation some years on, as though every assumption held and the cost rates stayed the same."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import add

from entryage.funding.amortization import Amortizer, Unfunded
from entryage.funding.assets.financials import Changes
from entryage.funding.assets.smoothing import smooth
from entryage.funding.layers import Layer, inside
from entryage.funding.ledger import Ledger
from entryage.funding.paying.contributions import Contribution, contributions
from entryage.funding.spread_gain import funded_status
from entryage.plan.basis import Basis
from entryage.plan.interest import Terms
from entryage.plan.policy.amortization import LayerSource
from entryage.plan.policy.cost_methods import AGGREGATE
from entryage.plan_years import years_after
from entryage.vectorized import quotient

ByGroup = Sequence[float]


def moved_on(ledger: Ledger, basis: Basis, years: int, payroll: float) -> tuple[Ledger, Basis]:
    """With that year's date, `payroll` and expenses, and nothing else changed."""
    prices = (1 + basis.plan.assumptions.inflation) ** years
    experience = replace(ledger.experience, expense_allowance=ledger.expense_allowance * prices)
    facts = {
        "valuation_date": years_after(basis.valuation_date, years),
        "projected_payroll": payroll,
    }
    valuation = basis.valuation.model_copy(update=facts)
    return replace(ledger, experience=experience), replace(basis, valuation=valuation)


@dataclass(frozen=True)
class Meantime:
    """What happens until a later valuation."""

    years: int
    payroll_growth: float
    adopted: Sequence[ByGroup] = ()  # each year's employer rates, as far as they are set
    variance: float | None = None  # the first year's, in place of that from those rates
    recognizes_gains: bool = False
    then: Basis | None = None  # if the interest rate changes at the end
    change: Mapping[str, float] = field(default_factory=dict)  # in each group's liability, by that


@dataclass(frozen=True)
class LaterYear:
    amortizer: Amortizer
    ledger: Ledger  # today's, with that year's layers
    basis: Basis

    @property
    def due(self) -> list[Contribution]:
        return contributions(self.ledger, self.basis)


def later_years(ledger: Ledger, basis: Basis, meantime: Meantime) -> list[LaterYear]:
    """From this one on."""
    highest, method = ledger.highest_funded_ratio, basis.plan.funding.cost_method
    years = [
        LaterYear(Amortizer(basis.plan, basis.plan, basis.valuation_date, highest), ledger, basis)
    ]
    payroll = sum(each.projected_payroll for each in years[0].due)
    gains = _recognized_gains(ledger, basis)
    for ahead in range(1, meantime.years + 1):
        last, is_final = years[-1], ahead == meantime.years
        grown = (1 + meantime.payroll_growth) ** ahead
        then = meantime.then if meantime.then and is_final else basis
        books, then = moved_on(ledger, then, ahead, payroll * grown)
        amortizer = Amortizer(basis.plan, then.plan, then.valuation_date, highest)
        variances = _variances(last, meantime, ahead - 1)
        gain = next(gains) if meantime.recognizes_gains else 0.0
        losses = [
            -gain * quotient(x.valuation_assets, ledger.valuation_assets) for x in ledger.groups
        ]
        if method.spreads_gains:  # what opens no layer moves the normal cost
            spread = list(map(add, losses, variances)) if method.name == AGGREGATE else losses
            by_group = zip(ledger.costs, last.ledger.groups, spread, strict=True)
            groups = [
                funded_status(cost, x.valuation_assets - loss / grown, x.amortized, basis)
                for cost, x, loss in by_group
            ]
            books, losses = replace(books, groups=groups), [0.0] * len(losses)
        changes = [meantime.change.get(x.cost_group, 0.0) * is_final for x in ledger.groups]
        layers = _layers(amortizer, last.ledger, variances, losses, changes)
        years.append(LaterYear(amortizer, replace(books, layers=layers), then))
    return years


def _layers(
    amortizer: Amortizer, last: Ledger, variances: ByGroup, losses: ByGroup, changes: ByGroup
) -> list[Layer]:
    layers, left = amortizer.settle_variance(amortizer.carry(last.layers), sum(variances))
    is_reset = amortizer.plan.funding.amortization.reamortize.applies(
        amortizer.year, last.funded_ratio
    )
    layers, groups = list(amortizer.reschedule(layers, over_whole_term=is_reset)), []
    for status, variance, loss, change in zip(last.groups, variances, losses, changes, strict=True):
        own = [x for x in inside(last.layers) if x.cost_group == status.cost_group]
        rolled = Terms.of(amortizer.prior).a_year_on(
            sum(x.balance for x in own), sum(x.payment for x in own)
        )
        unsettled = variance * quotient(left, sum(variances), 1.0)
        parts: dict[LayerSource, float] = {
            "assumption_change": change,
            "contribution_variance": unsettled,
        }
        groups.append(Unfunded(status.cost_group, rolled + change + variance + loss, parts))
    return amortizer.amortize(groups, layers)


def _variances(year: LaterYear, meantime: Meantime, ahead: int) -> list[float]:
    """What the employer will pay less than the layers call for, with interest to the year's end."""
    due = year.due
    if meantime.variance is not None and not ahead:
        payroll = sum(each.projected_payroll for each in due)
        return [
            meantime.variance * quotient(x.projected_payroll, payroll, 1 / len(due)) for x in due
        ]
    rates = meantime.adopted[ahead] if ahead < len(meantime.adopted) else [x.own_rate for x in due]
    terms = Terms.of(year.basis.plan)
    return [
        terms.a_year_on(0, each.minimum_addition + each.excess_at(rate, year.basis))
        for each, rate in zip(due, rates, strict=True)
    ]


def _recognized_gains(ledger: Ledger, basis: Basis) -> Iterator[float]:
    """In each year to come, if market value earns the assumed rate."""
    plan, assets = basis.governing.plan, ledger.assets
    rate, year = plan.assumptions.interest_rate, basis.valuation_date.year
    held = ledger.valuation_assets + sum(fund.balance for fund in ledger.funds)
    share = quotient(held, assets.trust.actuarial_assets)
    while True:
        market, year = assets.trust.market_assets, year + 1
        trust = Changes(
            market, investment_income=market * rate, closing_net_position=market * (1 + rate)
        )
        later = smooth(trust, assets.a_year_on(plan), plan.funding.smoothing, plan, year)
        yield share * (later.trust.actuarial_assets - assets.trust.actuarial_assets * (1 + rate))
        assets = later
