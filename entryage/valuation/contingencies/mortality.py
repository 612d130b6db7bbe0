"""Rates of death: tables, improved and then set back or forward."""

from collections.abc import Iterator

import numpy as np

from entryage.plan.language.fields import Rule, rules_in
from entryage.plan.language.moments import Moment
from entryage.plan.mortality import BaseTable, Improvement, Life, Mortality
from entryage.plan.rates.rate_tables import OLDEST_AGE, RateTable
from entryage.plan.types import SEX_COLUMNS, Sex
from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array, Whole, product_before, tabulated
from entryage.valuation.contingencies.group import Group


def death_rates(group: Group, life: Life, sex: Sex, age: Whole, year: Whole) -> Array:
    """The chance of dying within a year at each `age`, `year` years from the valuation date."""
    own, entries = group.moment.given(sex=sex), group.assumptions.mortality.of(life)
    for mortality in entries:
        if not mortality.when or own.value(mortality.when.tree):
            return rates_under(mortality, group, sex, age, year)
    raise rules_in(entries[-1].when)[0].error(f"another entry, since none holds {own.whose(True)}")


def rates_under(mortality: Mortality, group: Group, sex: Sex, age: Whole, year: Whole) -> Array:
    basis, column, year = group.basis, SEX_COLUMNS[sex], group.basis.year_beginning + year
    own = group.moment.given(sex=sex, age=np.clip(age, 0, OLDEST_AGE), year=year)
    shifted = age + round(own.read(mortality.age_shift))
    multiplier, floor = (
        _by_age(x, own, own.facts["age"]) for x in (mortality.multiplier, mortality.floor)
    )
    total: Array = np.zeros(np.broadcast_shapes(age.shape, year.shape))
    for share, table_age, rates in _bases(mortality, group, own, shifted):
        rates = multiplier * rates
        for improvement in mortality.scales.values():
            scale = basis.tables[improvement.named(column), column]
            rates = rates * _improved(improvement, scale, table_age, year)
        total += share * np.where(shifted > table_age, 1.0, np.clip(rates, floor, 1.0))
    return np.minimum(total, 1.0)


def _by_age(stated: float | Rule, own: Moment, age: Whole) -> Value:
    """Once for each age, unless it goes by the year too."""
    if not isinstance(stated, Rule) or own.needed_by(stated.tree) & {"age", "year"} != {"age"}:
        return own.given(age=age).read(stated)
    return tabulated(lambda ages: own.given(age=ages).read(stated) + np.zeros(len(ages)), age)


def _bases(
    mortality: Mortality, group: Group, own: Moment, age: Whole
) -> Iterator[tuple[float, Whole, Array]]:
    """Each table's share, the ages at which it is read, and its rates."""
    if mortality.rate is not None:
        within = np.clip(age, 0, OLDEST_AGE)
        yield 1.0, within, _by_age(mortality.rate, own, within)
    shares = [float(own.read(each.share)) for each in mortality.blend] or [1.0]
    if abs(sum(shares) - 1) > 1e-9:
        [rule, *_] = rules_in(mortality.blend)  # constants were added up with the plan
        raise rule.error(
            f"shares that add up to 100%, but they are {sum(shares):.1%} {own.whose(True)}"
        )
    for share, base in zip(shares, mortality.bases, strict=False):
        yield share, *_table(base, group, SEX_COLUMNS[own.facts["sex"]], age)


def _table(base: BaseTable, group: Group, column: str, age: Whole) -> tuple[Whole, Array]:
    tables = [group.basis.tables[name, column] for name in base.named(column)]
    first = min(table.index[0] for table in tables)
    last = max(table.index[-1] for table in tables)
    by_age = np.zeros(last + 1)
    for table in reversed(tables):
        by_age[table.index] = table.rates[:, 0]
    within = np.clip(age, first, last)
    return within, by_age[within]


def _improved(improvement: Improvement, scale: RateTable, age: Whole, year: Whole) -> Array:
    """The product of 1 − scale over the years after the base year, up to `year`."""
    if improvement.to_year is not None:
        year = np.array(improvement.to_year)
    base = improvement.base_year
    first = min(base, year.min())
    years_ended = np.arange(first, max(base, year.max()) + 1) + 1
    columns = np.zeros_like(years_ended)
    if scale.years is not None:
        columns = np.maximum(np.searchsorted(scale.years, years_ended, side="right") - 1, 0)
    level = product_before(1 - scale.rates[:, columns])  # [age, year]
    row = np.clip(age, scale.index[0], scale.index[-1]) - scale.index[0]
    factor: Array = level[row, year - first] / level[row, base - first]
    return factor
