"""Finding and checking every rate table that a plan's assumptions name."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path

from entryage.files.document import Keys
from entryage.files.mapping import Mappings
from entryage.files.values.cells import SEX_WORDS
from entryage.plan.assumptions import RateRule
from entryage.plan.definition import Plan
from entryage.plan.language.qualifying import ways_to_retire
from entryage.plan.mortality import BEFORE_PENSION, BaseTable, Improvement, Life
from entryage.plan.rates.rate_tables import OLDEST_AGE, RateTable, read_rates
from entryage.plan.rates.soa_names import is_soa_name, table_named
from entryage.plan.rates.table_uses import Use, misuses
from entryage.plan.rates.xtbml import read_xtbml, soa_table
from entryage.plan.types import SEX_COLUMNS
from entryage.problems import InputError, Problem, Problems
from entryage.project import visible

Tables = dict[tuple[str, str], RateTable]  # by the table's name and the column asked of it
LEAST_LAST_AGE = 100
A_PART = "; or words of its header after the table's name, as in {name}#Healthy Retiree"


def load_tables(plan: Plan, folder: Path, mappings: Mappings) -> Tables:
    loader, problems = _Loader(folder, mappings), Problems()
    for name, rates in plan.assumptions.rate_sets.items():
        for index, rule in enumerate(rates.rates):
            with problems.gather():
                if table := loader.load_rule(("assumptions", name, "rates", index), rule):
                    problems += _needed_but_empty(table, rule, name, plan)
    every = product(plan.assumptions.mortality.stated, SEX_COLUMNS.values())
    for (own, life, mortality), column in every:
        keys: Keys = ("assumptions", "mortality", *own)
        with problems.gather():
            for n, base in enumerate(mortality.bases):
                place = (*keys, "blend", n) if mortality.blend else keys
                loader.load_mortality(place, life, base, column)
            for key, scales in mortality.scales.items():
                loader.load_scale((*keys, key), scales, column)
    problems.raise_any()
    return loader.tables


def _needed_but_empty(table: RateTable, rule: RateRule, name: str, plan: Plan) -> Iterator[Problem]:
    """An empty cell could be 0 or the nearest rate. That is no matter where nobody is valued."""
    first: float = 0
    last: float = plan.assumptions.retirement.last_age - 1
    if table.by == "service":
        first, last = rule.service_from, (rule.service_below or OLDEST_AGE + 1) - 1
    if name == "retirement" and table.empty:
        tiers = (tier for key, tier in plan.tiers.items() if key in (rule.tiers or plan.tiers))
        conditions = (way for tier in tiers for way in ways_to_retire(tier))
        within = (x for x in conditions if x.service < (rule.service_below or OLDEST_AGE))
        first = max(first, min((getattr(x, table.by) for x in within), default=0))
        last = table.index[-1] if table.rates[-1, 0] == 1 else last  # by when all have retired
    yield from (problem for index, problem in table.empty.items() if first <= index <= last)


def _is_in(folder: Path, name: str) -> bool:
    return any(file.name == name and file.is_file() for file in visible(folder))


@dataclass(frozen=True)
class _Loader:
    folder: Path
    mappings: Mappings
    tables: Tables = field(default_factory=dict)

    def load_rule(self, keys: Keys, rule: RateRule) -> RateTable | None:
        if rule.table is None:
            return None
        use = Use("rates", SEX_COLUMNS[rule.sex] if rule.sex else None)
        table = self._load((*keys, "table"), rule.table, rule.column, use)
        if table.has_gaps and table.has_bands and rule.between != "step":
            raise self._error(keys, f"between: step, since {rule.table}'s rows are bands")
        if table.has_gaps and rule.between is None:
            raise self._error(keys, f"between: linear or step, since {rule.table} skips some rows")
        return table

    def load_mortality(self, keys: Keys, life: Life, base: BaseTable, column: str) -> None:
        keys, names = (*keys, "table" if base.table else column), base.named(column)
        # One table for both sexes is a choice that plans make. Any other mismatch is a slip.
        use = Use(life, None if base.male == base.female else column)
        tables = [self._load(keys, name, column, use) for name in names]
        ages = {age for table in tables for age in table.index.tolist()}
        if any(table.by != "age" for table in tables) or len(ages) <= max(ages) - min(ages):
            raise self._error(keys, "a rate for every age, with no gaps", ", ".join(names))
        if life not in BEFORE_PENSION and max(ages) < LEAST_LAST_AGE:
            expected = f"rates to age {LEAST_LAST_AGE} or more; these stop at {max(ages)}"
            raise self._error(keys, expected, ", ".join(names))

    def load_scale(self, keys: Keys, scales: Improvement, column: str) -> None:
        keys, name = (*keys, "scale" if scales.scale else column), scales.named(column)
        use = Use("improvement", None if scales.male == scales.female else column)
        scale = self._load(keys, name, column, use)
        if scale.by != "age" or scale.has_gaps or abs(scale.rates).max() > 0.25:
            raise self._error(keys, "an improvement scale with a rate for every age", name)

    def _error(self, keys: Keys, expected: str, value: str | None = None) -> InputError:
        return InputError([self.mappings.document.problem(keys, expected, value)])

    def _load(self, keys: Keys, name: str, column: str, use: Use) -> RateTable:
        stem, _, selector = (name, "", "") if _is_in(self.folder, name) else name.partition("#")
        if not _is_in(self.folder, stem) and is_soa_name(name, column):
            try:
                stem, _, selector = table_named(name, column).partition("#")
            except ValueError as error:
                raise self._error(keys, str(error), name) from None
        file, is_scale = self.folder / stem, use.purpose == "improvement"
        if stem.isascii() and stem.isdecimal() and len(stem) < 10:
            try:
                table = soa_table(int(stem), selector)
            except ValueError as error:
                raise self._error(keys, f"an SOA table of rates by age ({error})", name) from None
        elif not _is_in(self.folder, stem):
            raise self._error(keys, "an SOA table's number, or a file's name in tables/", name)
        elif file.suffix.lower() == ".xml":
            table = read_xtbml(file, selector)
        else:
            mapping = self.mappings.of(f"tables/{stem}")
            try:
                table = read_rates(file, selector, column, is_scale, mapping)
            except InputError as error:
                raise InputError(_with_hint(error.problems, name, column)) from None
        if not is_scale and (table.years is not None or (table.rates < 0).any()):
            raise self._error(keys, "a table of rates, not an improvement scale", name)
        for expected in () if self.mappings.document.is_stored else misuses(table, name, use):
            raise self._error(keys, expected, name)
        if use.is_mortality and table.is_open_ended:
            table = table.held_to(OLDEST_AGE)
        self.tables[name, column] = table
        return table


def _with_hint(problems: Iterable[Problem], name: str, column: str) -> Iterator[Problem]:
    """The Society's own workbooks have several tables on a sheet, each with a column for a sex."""
    for problem in problems:
        is_absent = column in SEX_WORDS and f"a column named {column}" in problem.expected
        hint = A_PART.format(name=name) * (is_absent and name.count("#") < 2)
        yield replace(problem, expected=problem.expected + hint)
