"""Annualizing first-year pay and filling empty cells, by the plan's declared rules alone."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from entryage.census.rules import needs
from entryage.files.table import SourceTable
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_SERVICE, TYPES, years_between
from entryage.plan.policy.screening import FillRule, Likeness, typed_value

ANNUALIZED = "annualized"
FILLED = dict.fromkeys(
    ("member_id", "status", "column_name", "reported", "value", "method", "rule"), pl.String()
)
BAND = 5  # years of age or of service, within which members are alike
DECIMALS = {"survivor_share": 4}  # others have two

pay, service = pl.col("annual_pay"), pl.col("service")


def fill(
    table: SourceTable, basis: Basis, last: pl.DataFrame, years: float
) -> tuple[SourceTable, pl.DataFrame]:
    """Also a row for each value that was changed. Columns are filled in the plan's order. The
    `last` census is so many `years` older."""
    filler = _Filler(table, basis, last, years)
    if not basis.plan.has_pension:
        filler.count_service()
    if basis.plan.screening.annualize_pay:
        filler.annualize()
    for name, rules in basis.plan.screening.fill.items():
        reported = filler.table.frame[name]  # so that no filled value enters an average
        for rule in rules:
            filler.apply(name, rule, reported)
    filler.refuse_short_pay()
    rows = pl.concat([pl.DataFrame(schema=FILLED), *filler.changes])
    return filler.table, rows.sort("member_id", "column_name")


class _Filler:
    def __init__(self, table: SourceTable, basis: Basis, last: pl.DataFrame, years: float) -> None:
        self.years = years
        self.table, self.basis, self.last, self.written = table, basis, last, table.frame
        self.today, self.screening = basis.census_date, basis.plan.screening
        self.changes: list[pl.DataFrame] = []
        self.is_too_short = pl.repeat(False, table.frame.height, eager=True)

    def count_service(self) -> None:
        """An employer's records have hire dates, where a pension system's have service."""
        ends = pl.when(pl.col("status") == "active").then(self.today).otherwise("retirement_date")
        years = pl.when(service.is_null()).then(years_between(pl.col("hire_date"), ends).round(2))
        if counted := self._evaluate(years).count():
            self.table = self.table.with_columns(pl.coalesce(service, years.clip(0)))
            note = f"{counted:,} members have no service, so it is counted from their hire dates"
            self.table.notes.append(f"{self.table.file}: {note}")

    def annualize(self) -> None:
        """Pay for part of a first year is divided by the service that it was earned over."""
        was_working = self.last.filter(pl.col("status").is_in(IN_SERVICE))["member_id"].implode()
        is_new = (years_between(pl.col("hire_date"), self.today) < 1).fill_null(True)
        is_new &= (pl.col("status") == "active") & ~pl.col("member_id").is_in(was_working)
        is_part = is_new & pl.col("drop_exit_date").is_null() & (service < 1) & (pay > 0)
        is_enough = (service >= self.screening.annualize_from_service) & (service > 0)
        self.is_too_short = self._where(is_part & ~is_enough)
        yearly = pl.when(is_part & is_enough).then((pay / service).round(2))
        self._set("annual_pay", self._evaluate(yearly), ANNUALIZED, "pay divided by service")
        self.table = self.table.with_columns(pl.when(~self.is_too_short).then(pay))

    def refuse_short_pay(self) -> None:
        expected = "a rule under screening.fill for it, since the service is too short to annualize"
        left = (self.is_too_short & self.table.frame["annual_pay"].is_null()).arg_true()
        self.table.problems.extend(self.table.problem(n, "annual_pay", expected) for n in left)

    def apply(self, name: str, rule: FillRule, reported: pl.Series) -> None:
        is_covered = needs(self.basis).get(name, pl.lit(False))
        if rule.statuses:
            is_covered = pl.col("status").is_in(rule.statuses)
        is_wanted = self._where(is_covered & pl.col(name).is_null())
        if is_wanted.any():
            values = self._evaluate(pl.when(is_wanted).then(self._source(name, rule, reported)))
            self._set(name, values.cast(TYPES[name]), rule.use or "value", rule.wording)

    def _source(self, name: str, rule: FillRule, reported: pl.Series) -> pl.Expr:
        if rule.value is not None:
            return pl.lit(typed_value(name, rule.value))
        if rule.use == "hire_date":
            return years_between(pl.col("hire_date"), self.today).round(2)
        if rule.use == "last_year":
            return self._last_years(name)
        return pl.lit(self._typical(reported, rule.by))

    def _last_years(self, name: str) -> pl.Expr:
        """An amount is of use only if the status is the same."""
        ids = self.table.frame.select("member_id")
        then = _looked_up(ids, self.last.select("member_id", "status", name))
        value, was, now = pl.lit(then[name]), pl.lit(then["status"]), pl.col("status")
        if name == "service":
            value += (was == "active") * self.years
        is_same_person = (was == "beneficiary") == (now == "beneficiary")
        return pl.when(was == now if TYPES[name].is_numeric() else is_same_person).then(value)

    def _typical(self, reported: pl.Series, by: Sequence[Likeness]) -> pl.Series:
        """The mean of an amount or date, or the commonest code, among those who are alike."""
        name, value = reported.name, pl.col("value")
        bands = {"age": years_between(pl.col("birth_date"), self.today), "service": service}
        keys = ["status", *((bands[x] // BAND).alias(x) if x in bands else x for x in set(by))]
        members = self.table.frame.select(*keys, value=reported)
        if TYPES[name] == pl.Date:
            typical = value.to_physical().mean().round().cast(pl.Int32).cast(pl.Date)
        elif TYPES[name] == pl.String:
            typical = value.mode().min()
        else:
            typical = value.mean().round(DECIMALS.get(name, 2))
        groups, alike = members.drop_nulls(), members.drop("value")
        return _looked_up(alike, groups.group_by(alike.columns).agg(typical))["value"]

    def _evaluate(self, values: pl.Expr) -> pl.Series:
        return self.table.frame.with_columns(_values=values)["_values"]

    def _where(self, condition: pl.Expr) -> pl.Series:
        return self._evaluate(condition.fill_null(False))

    def _set(self, name: str, values: pl.Series, method: str, rule: str) -> None:
        """Where `values` has one."""
        shown, is_set = values.cast(pl.String).str.strip_suffix(".0"), values.is_not_null()
        changes = self.written.select(
            "member_id",
            "status",
            column_name=pl.lit(name),
            reported=pl.col(name).cast(pl.String).str.strip_suffix(".0"),
            value=shown,
            method=pl.lit(method),
            rule=pl.lit(rule),
        )
        self.changes.append(changes.filter(is_set))
        noted = pl.coalesce(shown + f" (from {rule})", name).alias(name)
        table = replace(self.table, text=self.table.text.with_columns(noted))
        self.table = table.with_columns(pl.coalesce(values, name).alias(name))


def _looked_up(keys: pl.DataFrame, table: pl.DataFrame) -> pl.DataFrame:
    return keys.join(table, keys.columns, "left", maintain_order="left")
