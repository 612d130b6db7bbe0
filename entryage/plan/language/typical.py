"""What rules come to for a typical member, where there is no census to ask."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from entryage.plan.basis import Basis
from entryage.plan.language.columns import CensusColumn
from entryage.plan.language.moments import Moment
from entryage.rules.evaluation import Value
from entryage.rules.tree import Node

LONG_AGO = date.min.toordinal()
USUAL_CONTRIBUTION, USUAL_ANNUITY_FACTOR = 0.08, 12.0
USUAL_RETIREMENT, USUAL_PENSION = (60, 25), 30_000.0  # an age and service; dollars a year


def default_facts(basis: Basis, tier: str) -> dict[str, Value]:
    """Of a man who was born and hired before any date that the rules name."""
    plan = basis.plan
    return {
        "tier": tier,
        "sex": "M",
        "job_class": next(iter(plan.job_classes), None),
        "hire_date": LONG_AGO,
        "birth_date": LONG_AGO,
        "after_drop": False,
        "waited": 0,
        "inflation": plan.assumptions.inflation,
        "today": basis.valuation_date.toordinal(),
        **{name: _default(column) for name, column in plan.census_columns.items()},
    }


def typical_member(basis: Basis, **facts: Value) -> Moment:
    """Of the first tier, for rules that all tiers share."""
    name, tier = next(iter(basis.plan.tiers.items()))
    return Moment(tier, default_facts(basis, name) | facts)


def other_members(basis: Basis) -> Iterator[tuple[str, dict[str, Value]]]:
    """Who differs from the typical one in one way: in words, and as facts."""
    plan = basis.plan
    yield "sex F", {"sex": "F"}
    yield "a new member", {"hire_date": basis.valuation_date.toordinal(), "began": 0}
    yield from ((f"job_class {x}", {"job_class": x}) for x in plan.job_classes[1:])
    for name, column in plan.census_columns.items():
        if column.type == "flag":
            yield from ((f"{name} {x}", {name: x == "yes"}) for x in ("yes", "no"))
        yield from ((f"{name} {x}", {name: x}) for x in column.codes)


def _default(column: CensusColumn) -> Value:
    value = column.default_value
    if column.type == "flag":
        return value == "yes"
    if column.type == "date":
        return value.toordinal() if isinstance(value, date) else LONG_AGO
    return value or (column.codes[0] if column.codes else 0.0)


class Unreduced(Moment):
    """For amounts, with their dollars among the facts."""

    def of_member(self, node: Node) -> Value:
        if node.op in ("reduced", "annuity"):
            return self.value(node.args[0]) / (USUAL_ANNUITY_FACTOR if node.op == "annuity" else 1)
        return super().of_member(node)


def typical_amount(
    tree: Node, basis: Basis, tier: str, age: Value, service: Value, pay: Value, **others: Value
) -> Value:
    """For someone who leaves today, unreduced, with level pay and a usual account."""
    provisions, account = basis.plan.tiers[tier], USUAL_CONTRIBUTION * service * pay
    facts = {
        **default_facts(basis, tier),
        **dict.fromkeys(("age", "leaving_age"), age),
        **dict.fromkeys(("pay", "average_pay"), pay),
        **dict.fromkeys(("account", *provisions.accounts), account),
    }
    facts |= {"service": service, "entry_age": age - service, "began": -service, "offset": 0.0}
    facts |= {"year": basis.year_beginning, "children": 0, "annuity_factor": USUAL_ANNUITY_FACTOR}
    return Unreduced(provisions, facts | others).value(tree)


def typical_increase(basis: Basis, tier: str, years_retired: int) -> float:
    """The next COLA of a usual retiree, as a share of the pension."""
    age, years = USUAL_RETIREMENT[0] + years_retired + 1, years_retired + 1
    return float(increase_for(basis, tier, "retired", age, years, USUAL_PENSION, years_ahead=1))


def increase_for(
    basis: Basis,
    tier: str,
    status: str,
    age: Value,
    years_retired: Value,
    pension: Value,
    *,
    years_ahead: int = 0,
    simple_years: Value = 0,
) -> Value:
    """The COLA of pensioners with usual service, as a share of their pension. They have had
    `simple_years` of any simple increases, which are not raised again."""
    service, provisions = USUAL_RETIREMENT[1], basis.plan.tiers[tier]
    facts = {
        "age": age,
        "starting_age": age - years_retired,
        "years_retired": years_retired,
        "service": service,
        "began": years_ahead - service - years_retired,
        "year": basis.year_beginning + years_ahead,
        "is_disabled": status == "disabled",
        "is_beneficiary": status == "beneficiary",
    }
    moment, total = Moment(provisions, default_facts(basis, tier) | facts), 0.0
    for part in provisions.cola:
        is_due = moment.value(part.when.tree) if part.when else True
        if np.any(is_due):
            rate = moment.value(part.tree)
            share = np.minimum(moment.read(part.share), (part.on_first or np.inf) / pension)
            rate = rate * share / (1 + part.simple * rate * simple_years)
            total += is_due * (rate + moment.read(part.amount or 0) / pension)
    return total
