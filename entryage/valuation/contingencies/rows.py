"""Some of a group's distinct rows, with their keys and their members' dollars."""

from collections.abc import Callable
from dataclasses import dataclass

from entryage.plan.language.moments import Moment
from entryage.valuation.arithmetic.arrays import Array, Whole
from entryage.valuation.arithmetic.dollars import Holdings
from entryage.valuation.arithmetic.scaled import own_column
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.contingencies.group import Group

NO_TERM = -1


@dataclass(frozen=True, eq=False)
class Rows:
    group: Group
    key: Callable[[str], Whole]  # [row], by name
    holdings: Holdings

    @property
    def columns(self) -> dict[str, Array]:
        """The plan's own numbers."""
        declared = self.group.basis.plan.census_columns.items()
        return {
            name: 1.0 * self.key(own_column(name)) for name, x in declared if x.type == "number"
        }

    def careers(self, years_ahead: int = 0) -> Careers:
        age, service, limited_pay = map(self.key, ("age", "service", "limited_pay"))
        return Careers(
            self.group, age, service, years_ahead, self.columns, 1.0 * limited_pay, self.holdings
        )

    def since_leaving(self, year: Whole) -> Moment:
        """For members who earn no more service, `year` years from today. It is [row, step]."""
        age, service, paid = (self.key(x)[:, None] for x in ("age", "past_service", "years_paid"))
        return self.group.moment.given(
            age=age + year,
            year=self.group.basis.year_beginning + year,
            service=service,
            began=-service - paid - self.key("years_out")[:, None],
            years_paid=paid,
            **{name: values[:, None] for name, values in self.columns.items()},
        )
