"""What the kernel, funding and accounting ask of a program of benefits."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.policy.accounting import ProjectedContributions
from entryage.plan.policy.forecast import Forecast
from entryage.valuation.arithmetic.arrays import Array, Whole
from entryage.valuation.arithmetic.scaled import Scaled
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.contingencies.rows import Rows
from entryage.valuation.health.cautions import Valuer, ValuerOn
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments.flows import CashFlows, Label

Key = Callable[[str], Whole]  # one of a batch's row keys, by name
ByBenefit = dict[Label, Scaled]
Change = tuple[str, Basis, Basis]  # its name, and the bases before and after it


@dataclass(frozen=True)
class Program(ABC):
    """By default it covers everyone, and has no keys or assumptions of its own."""

    basis: Basis

    annual_cost: ClassVar[str]  # the measure's name under the earlier standards
    pays_pensions: ClassVar[bool]  # so that it has retirees to count, refunds and increases
    measures: ClassVar[tuple[str, ...]] = ()  # of members, beside those that every program has
    group_keys: ClassVar[tuple[str, ...]] = ()  # beside those that every program has
    row_keys: ClassVar[tuple[str, ...]] = ()

    @property
    def tiers(self) -> list[str] | None:
        """Those that it covers, unless it covers all."""
        return None

    def covered(self, census: pl.DataFrame) -> pl.DataFrame:
        return census if self.tiers is None else census.filter(pl.col("tier").is_in(self.tiers))

    def provided_for(self, members: pl.DataFrame) -> pl.DataFrame:
        """Of the members' values, those over whom GASB averages the remaining service."""
        return members

    def participants(self, census: pl.DataFrame, paid: Valuer, pvfb: Valuer) -> pl.DataFrame:
        """The rows of `health_participants`. `paid` gives the coming year's payments."""
        return pl.DataFrame()

    def keys(self) -> dict[str, pl.Expr]:
        """Each member's own keys, which may replace the usual ones."""
        return {}

    @property
    def needs_years_left(self) -> pl.Expr:
        """Whose values depend on the years until a pension starts or ends."""
        return pl.lit(True)

    def shares(self) -> dict[str, pl.Expr]:
        """Each member's own `SHARES`."""
        return {}

    @property
    def terms(self) -> object:
        """What its values depend on, beside the tiers and the assumptions."""
        return None

    @property
    def has_drop(self) -> bool:
        """Whether DROP is a benefit of its own, so that GASB's attribution ends on entering it."""
        return False

    @abstractmethod
    def entry_age(self, careers: Careers) -> EntryAge:
        """The cost method, with the benefits of members in service."""

    @abstractmethod
    def in_drop(self, rows: Rows) -> tuple[CashFlows, Array]:
        """The benefits, and the chance of leaving DROP at each step."""

    @abstractmethod
    def former_members(self, rows: Rows, status: str) -> CashFlows: ...

    def costs_owed(self, costs: ByBenefit, pvfb: ByBenefit, pv_pay: Array, key: Key) -> ByBenefit:
        """Of the entry age normal costs, those that are still charged."""
        return costs

    def amended(self, basis: Basis) -> Basis:
        """`basis` is last year's. This gives it any provisions of the program's own."""
        return basis

    def repricing(self, amended: Basis) -> Iterable[Change]:
        """From there, the changes in what others charge for the benefits, in order."""
        return ()

    def assumption_changes(self, start: Basis) -> Iterable[Change]:
        """From there, the changes in assumptions of its own, in order."""
        return ()

    def at_trend(self, change: float) -> Basis | None:
        """With costs that rise so much faster; none if they follow no trend."""
        return None

    def cautions(
        self, census: pl.DataFrame, members: pl.DataFrame, pvfb_on: ValuerOn, prior: Basis
    ) -> Iterable[str]:
        """Warnings about the `members`' values. `prior` is last year's basis."""
        return ()

    @abstractmethod
    def contributions_in(self, forecast: Forecast) -> ProjectedContributions: ...
