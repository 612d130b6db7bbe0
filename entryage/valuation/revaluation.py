"""Valuing one census on several bases, to measure the effect of each change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import polars as pl

from entryage.census.rules import census_rules
from entryage.files.table import Rule
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY
from entryage.plan.definition import complete
from entryage.threads import cached_property
from entryage.valuation.liabilities import value_members
from entryage.valuation.programs import program_of

COSTS = ("aal", "normal_cost", "member_contributions", "normal_cost_payroll")
COLUMNS = (*COSTS, "tpl", "next_service_cost", "implicit_tpl")

is_in_pay = pl.col("status").is_in(IN_PAY)


@dataclass(frozen=True)
class Revaluation:
    """No part of the census is valued twice on the same terms."""

    census: pl.DataFrame
    _known: list[tuple[object, pl.DataFrame]] = field(default_factory=list)
    _fits: list[tuple[list[Rule], pl.Series]] = field(default_factory=list)

    def knowing(self, basis: Basis, members: Callable[[], pl.DataFrame]) -> "Revaluation":
        """Takes `members`, if it has any rows, as the census valued on `basis`."""
        if (missing := self._missing(terms_of(basis))) and len(rows := members()):
            self._keep(missing, rows, pl.int_range(len(rows), eager=True))
        return self

    def members(self, basis: Basis, columns: Sequence[str] = COLUMNS) -> pl.DataFrame:
        """Their values, in the census's order.

        They are empty for those whom the basis has no place for, such as members of a later tier.
        """
        terms = terms_of(basis)
        if missing := self._missing(terms):
            is_due = self._fitting(basis) & self._is_in_pay.is_in(list(missing))
            members = value_members(self.census.filter(is_due), basis, *COLUMNS)
            self._keep(missing, members, is_due.arg_true())
        parts = pl.concat(x for own in terms.values() if (x := self._find(own)) is not None)
        nothing = pl.repeat(None, len(self.census), dtype=pl.Float64, eager=True)
        return pl.DataFrame({x: nothing.clone().scatter(parts["place"], parts[x]) for x in columns})

    def effect(self, column: str, before: Basis, after: Basis) -> pl.Series:
        """Each member's `column` on the second basis less that on the first."""
        then, now = (self.members(basis, [column])[column] for basis in (before, after))
        return now - then

    def total_effect(self, column: str, before: Basis, after: Basis) -> float:
        return float(self.effect(column, before, after).sum())

    @cached_property
    def _is_in_pay(self) -> pl.Series:
        return self.census.select(is_in_pay).to_series()

    def _fitting(self, basis: Basis) -> pl.Series:
        rules = list(census_rules(basis))
        for known, fits in self._fits:
            if len(known) == len(rules) and all(map(Rule.is_same_as, known, rules)):
                return fits
        holds = pl.all_horizontal(x.holds.fill_null(True) for x in rules)
        self._fits.append((rules, complete(self.census, basis.plan).select(holds).to_series()))
        return self._fits[-1][1]

    def _missing(self, terms: dict[bool, object]) -> dict[bool, object]:
        return {part: own for part, own in terms.items() if self._find(own) is None}

    def _find(self, terms: object) -> pl.DataFrame | None:
        return next((members for known, members in self._known if known == terms), None)

    def _keep(self, terms: dict[bool, object], members: pl.DataFrame, place: pl.Series) -> None:
        values = members.select(*COLUMNS, place=place.cast(pl.UInt32))
        for part, own in terms.items():
            self._known.append((own, values.filter(self._is_in_pay.gather(place) == part)))


def terms_of(basis: Basis) -> dict[bool, object]:
    """All that the values depend on, for those in pay and for the others."""
    plan, rate = basis.plan, basis.valuation.benefit_increase
    tables = {key: table.content for key, table in basis.tables.items()}
    shared = (
        plan.tiers,
        plan.census_columns,
        plan.assumptions,
        tables,
        basis.to_due_date,
        basis.years_rolled,
        program_of(basis).terms,
    )
    increase = (rate, plan.benefit_increases) if rate else None
    return {
        True: ("in pay", shared, increase),
        False: (shared, plan.funding.cost_method.for_members),
    }
