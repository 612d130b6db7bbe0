"""Finding and checking every rate table that a plan's assumptions name."""

from pathlib import Path
from typing import get_args

from entryage.files.document import Keys
from entryage.files.mapping import Mappings
from entryage.plan.assumptions import Assumptions, Life, Mortality
from entryage.plan.rate_tables import RateTable, read_rates
from entryage.plan.types import Sex
from entryage.plan.xtbml import read_xtbml, soa_table
from entryage.problems import InputError, Problems
from entryage.project import visible

Tables = dict[tuple[str, str], RateTable]  # by the table's name and the column asked of it
SEX_COLUMNS: dict[Sex, str] = {"M": "male", "F": "female"}
LEAST_LAST_AGE = 100


def load_tables(assumptions: Assumptions, folder: Path, mappings: Mappings) -> Tables:
    loader = _Loader(folder, mappings)
    problems = Problems()
    for name, rates in assumptions.rate_sets.items():
        for index, rule in enumerate(rates.rates):
            keys: Keys = ("assumptions", name, "rates", index)
            if rule.table is None:
                continue
            with problems.gather():
                table = loader.load((*keys, "table"), rule.table, rule.column)
                if table.has_gaps and table.has_bands and rule.between != "step":
                    raise loader.error(keys, f"between: step, since {rule.table}'s rows are bands")
                if table.has_gaps and rule.between is None:
                    expected = f"between: linear or step, since {rule.table} skips some rows"
                    raise loader.error(keys, expected)
    for life in get_args(Life):
        for column in SEX_COLUMNS.values():
            with problems.gather():
                loader.load_mortality(life, assumptions.mortality.of(life), column)
    problems.raise_any()
    return loader.tables


def _is_in(folder: Path, name: str) -> bool:
    return any(file.name == name and file.is_file() for file in visible(folder))


class _Loader:
    def __init__(self, folder: Path, mappings: Mappings) -> None:
        self.folder = folder
        self.mappings = mappings
        self.tables: Tables = {}

    def error(self, keys: Keys, expected: str, value: str | None = None) -> InputError:
        return InputError([self.mappings.document.problem(keys, expected, value)])

    def load(self, keys: Keys, name: str, column: str, *, is_scale: bool = False) -> RateTable:
        stem, _, sheet = (name, "", "") if _is_in(self.folder, name) else name.partition("#")
        file = self.folder / stem
        if name.isdecimal() and len(name) < 10:
            try:
                table = soa_table(int(name))
            except ValueError as error:
                raise self.error(keys, f"an SOA table of rates by age ({error})", name) from None
        elif not _is_in(self.folder, stem):
            raise self.error(keys, "an SOA table's number, or a file's name in tables/", name)
        elif file.suffix.lower() == ".xml":
            table = read_xtbml(file)
        else:
            table = read_rates(file, sheet, column, is_scale, self.mappings.of(f"tables/{stem}"))
        if not is_scale and (table.years is not None or (table.rates < 0).any()):
            raise self.error(keys, "a table of rates, not an improvement scale", name)
        self.tables[name, column] = table
        return table

    def load_mortality(self, life: Life, mortality: Mortality, column: str) -> None:
        keys: Keys = ("assumptions", "mortality", life, column)
        names = getattr(mortality, column)
        tables = [self.load(keys, name, column) for name in names]
        ages = {age for table in tables for age in table.index.tolist()}
        if any(table.by != "age" for table in tables) or len(ages) <= max(ages) - min(ages):
            raise self.error(keys, "a rate for every age, with no gaps", ", ".join(names))
        if life != "active" and max(ages) < LEAST_LAST_AGE:
            expected = f"rates to age {LEAST_LAST_AGE} or more; these stop at {max(ages)}"
            raise self.error(keys, expected, ", ".join(names))

        if mortality.improvement:
            keys = (*keys[:-1], "improvement", column)
            name = getattr(mortality.improvement, column)
            scale = self.load(keys, name, column, is_scale=True)
            if scale.by != "age" or scale.has_gaps or abs(scale.rates).max() > 0.25:
                raise self.error(keys, "an improvement scale with a rate for every age", name)
