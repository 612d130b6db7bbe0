"""Individual entry age normal: a level cost from entry, as a share of pay or in dollars."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from entryage.threads import cached_property
from entryage.valuation.arithmetic import arrays
from entryage.valuation.arithmetic.arrays import Array, Whole
from entryage.valuation.arithmetic.scaled import Scaled, Unit, own_column
from entryage.valuation.contingencies.careers import Careers, Exit, View
from entryage.valuation.contingencies.group import Group
from entryage.valuation.payments import drop
from entryage.valuation.payments.awards import Award, awards
from entryage.valuation.payments.benefits import benefit_flows
from entryage.valuation.payments.flows import CashFlows, Flow, Label, is_from_today


@dataclass(frozen=True)
class PayAhead:
    """Expected pay that bears normal cost, [row, step], seen from the step at which `year` is 0.

    Earlier steps have none.
    """

    expected: Array
    year: Whole
    discount: float
    whole: Array | None = None  # the year's pay of all who begin it, if costs are stated on that

    @property
    def stated(self) -> "PayAhead":
        """The pay on which a valuation in each year would state that year's costs."""
        return self if self.whole is None else PayAhead(self.whole, self.year, self.discount)

    def present_value(self, rate: Array | float = 1.0) -> Array:
        value: Array = np.vecdot(rate * self.expected, self._discount)
        return value

    def coming_year(self, rate: Array | float = 1.0) -> Array:
        return arrays.at_step(rate * self.stated.expected, -self.year[:, 0])

    def weights(self) -> tuple[Array, Array]:
        """For each dollar of pay: its part in `present_value`, and in the `coming_year`."""
        return self.expected * self._discount, self.stated.expected * (self.year == 0)

    def by_year(self, rate: Array) -> Array:
        """All rows' total in each future year."""
        return arrays.summed(self.year.clip(0), rate * self.expected)

    def both_by_year(self, rate: Array) -> tuple[Array, Array]:
        """On the pay expected, and on that stated."""
        expected = self.by_year(rate)
        return expected, expected if self.whole is None else self.stated.by_year(rate)

    @cached_property
    def _discount(self) -> Array:
        return arrays.power(self.discount, self.year)


def pay_ahead(group: Group, pay: Array, counted: Array, start: View) -> PayAhead:
    """`counted` is the expected share of each step's `pay` that bears normal cost."""
    is_whole = group.timing.normal_cost_on == "payroll"
    whole = start.survival * pay if is_whole else None
    return PayAhead(counted * pay, start.year, group.discount, whole)


@dataclass(frozen=True)
class EntryAge:
    careers: Careers

    @cached_property
    def drop_exits(self) -> list[Exit]:
        """The retirements of those who will have been in DROP, by `participation`."""
        share = drop.share_through_drop(self.careers)
        retirements = (x for x in self.careers.exits if x.cause == "retirement")
        return [x.times(share) for x in retirements] if share.any() else []

    @property
    def drop_entries(self) -> list[Exit]:
        return [x for x in self.careers.exits if x.years_in_drop]

    @property
    def ordinary_exits(self) -> list[Exit]:
        """Those that are not by way of DROP."""
        if not self.drop_exits:
            return [x for x in self.careers.exits if not x.years_in_drop]
        ordinary = 1 - drop.share_through_drop(self.careers)
        return [x.times(ordinary) if x.cause == "retirement" else x for x in self.careers.exits]

    @cached_property
    def ordinary_awards(self) -> list[Award]:
        return [award for each in self.ordinary_exits for award in awards(self.careers, each)]

    @cached_property
    def _flows(self) -> list[Flow]:
        careers = self.careers
        flows = [flow for award in self.ordinary_awards for flow in benefit_flows(award)]
        for decrement in (*self.drop_exits, *self.drop_entries):
            flows += drop.future_drop_flows(careers, decrement)
        return flows

    @cached_property
    def earned(self) -> CashFlows:
        """The benefits that bear normal cost."""
        flows = [flow for flow in self._flows if not flow.is_at_entry]
        return CashFlows(self.careers.lives, self.careers.from_today.survival, flows)

    @property
    def at_entry(self) -> CashFlows:
        """The same, with the accounts that the careers themselves would have built."""
        return replace(self.earned, flows=[x for x in self._flows if not is_from_today(x.scale)])

    @cached_property
    def cash_flows(self) -> CashFlows:
        if not self.careers.group.is_after_drop:
            return self.earned
        return replace(
            self.earned, flows=[*drop.after_drop_flows(self.careers), *self.earned.flows]
        )

    @property
    def units_at_entry(self) -> list[Unit]:
        declared = map(own_column, self.careers.group.basis.plan.census_columns)
        return ["pay", "members", "fixed", *declared]

    @cached_property
    def benefits_at_entry(self) -> dict[Label, Scaled]:
        """Each benefit's normal cost rate is this over the value of `pay_from` entry."""
        careers = self.careers
        weight = careers.from_entry.survival * careers.group.discount**careers.service
        # Today's flows already have their values, so only those that stand in need any.
        values = self.earned.present_values(self.units_at_entry, weight, at_entry=True)
        others = replace(self.earned, flows=[flow for flow in self._flows if flow.is_at_entry])
        for label, value in others.present_values(self.units_at_entry, weight).items():
            values[label] = values.get(label, Scaled()) + value
        return values

    def cost_rates(
        self, base: Array | None = None, *, until_drop: bool = False
    ) -> dict[Label, Scaled]:
        """Each benefit's normal cost rate, times pay today; or for 1 of another `base`."""
        pay = self.pay_from(self.careers.from_entry, base, until_drop=until_drop).present_value()
        per_dollar = arrays.ratio(np.ones(len(pay)), pay)
        return {label: value * per_dollar for label, value in self.benefits_at_entry.items()}

    def at_work(self, start: View, *, until_drop: bool = False) -> Array:
        """The chance of beginning each step in service, which includes DROP."""
        present = start.survival
        for entry in () if until_drop else self.drop_entries:
            entering = start.survival * entry.chance
            present = present + sum(
                arrays.later(entering, n + 1) for n in range(entry.years_in_drop)
            )
        return present

    def future_service(self, *, until_drop: bool) -> Array:
        """[row]: the expected years until leaving service, or `until_drop` entry."""
        years: Array = self._presence(self.careers.from_today, until_drop, lambda x: x).sum(1)
        return years

    def pay_from(
        self, start: View, base: Array | None = None, *, until_drop: bool = False
    ) -> PayAhead:
        """GASB spreads the cost only `until_drop` entry."""
        careers = self.careers
        share = self._presence(start, until_drop, careers.group.timing.pay_counted)
        present = replace(start, survival=self.at_work(start, until_drop=until_drop))
        return pay_ahead(careers.group, self.attributed(base), share, present)

    def attributed(self, base: Array | None) -> Array:
        """What each step's cost is a share of: `base`, or else pay."""
        return self.careers.pay if base is None else base

    def _presence(self, start: View, until_drop: bool, part: Callable[[float], float]) -> Array:
        """The expected share of each step in service. `part` counts the step of leaving."""
        careers, years = self.careers, drop.assumed_years(self.careers.group)

        def counted(leavers: Array, offset: float) -> Array:
            return arrays.sum_after(leavers) + part(offset) * leavers

        leaving = (part(x.offset) * x.chance for x in careers.exits if part(x.offset))
        share: Array = start.survival * sum(leaving, careers.staying)
        for decrement in self.drop_exits if until_drop else ():
            leavers, offset = start.survival * decrement.chance, decrement.offset
            sooner = counted(arrays.later(leavers, -years), offset) - counted(leavers, offset)
            share += sooner * (start.year >= 0)
        for decrement in () if until_drop else self.drop_entries:
            entering, offset = start.survival * decrement.chance, decrement.offset
            staying = counted(arrays.later(entering, years), offset) - counted(entering, offset)
            share += staying * (start.year >= 0)
        return share
