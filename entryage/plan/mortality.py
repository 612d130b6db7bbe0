"""The mortality assumption: tables for each kind of life, and how they are adjusted."""

from collections.abc import Iterator
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import FixedCondition, OrRule, Rule
from entryage.plan.language.names import Reading
from entryage.plan.types import CalendarYear, Multiple, Share, as_list

Life = Literal["active", "deferred", "retired", "disabled", "beneficiary"]
LIVES: tuple[Life, ...] = get_args(Life)
BEFORE_PENSION = ("active", "deferred")  # whose tables need not reach old age
TableNames = Annotated[list[str], BeforeValidator(as_list), Field(min_length=1)]
Shift = Annotated[int, Field(ge=-10, le=10)]


def _is_named(both: object, male: object, female: object) -> bool:
    return not (male or female) if both else bool(male and female)


class Improvement(Section):
    scale: str | None = None
    """The scale for both sexes, by a name such as `MP-2020`, or a file with a column for each."""
    male: str | None = None
    """In its place, the men's scale, named as a table is."""
    female: str | None = None
    """The women's scale."""
    base_year: CalendarYear
    """The year of the table's own rates."""
    to_year: CalendarYear | None = None
    """The year to which all rates are projected. Default: generational."""

    def _faults(self) -> Iterator[str]:
        if not _is_named(self.scale, self.male, self.female):
            yield "either a scale, or both male and female"

    def named(self, column: str) -> str:
        return str(getattr(self, column) or self.scale)


class BaseTable(Section):
    table: TableNames | None = None
    """The table for both sexes: a name such as `PubG-2010 Retiree`, or a file in `tables/` with
    `age`, `male` and `female` columns. Of a list, the first that has an age gives its rate."""
    male: TableNames | None = None
    """In its place, the men's table: a name, a number at mort.soa.org, or a file."""
    female: TableNames | None = None
    """The women's table."""

    @property
    def has_tables(self) -> bool:
        return bool(self.table or self.male or self.female)

    def _faults(self) -> Iterator[str]:
        if not _is_named(self.table, self.male, self.female):
            yield "either a table, or both male and female"

    def named(self, column: str) -> list[str]:
        return getattr(self, column) or self.table or []


class BlendedTable(BaseTable):
    share: Annotated[float | Rule, OrRule(Share, "number", Reading.FIXED, 0, 1)]
    """Its weight, which may be a rule such as `50% if sex == M else 0`."""


class Mortality(BaseTable):
    when: FixedCondition | None = None
    """Whom it is for, such as `job_class == police`. Default: all others."""
    blend: list[BlendedTable] = []
    """In place of one table, several whose shares add up to 100%."""
    rate: Annotated[float | Rule, OrRule(Share, "number", Reading.MORTALITY, 0, 1)] | None = None
    """In place of a table, a rule for the rate of death."""
    multiplier: Annotated[float | Rule, OrRule(Multiple, "number", Reading.MORTALITY, 0, 5)] = 1
    """For assumptions such as 110% of a table. It may be a rule on `sex` and `age`."""
    age_shift: Annotated[int | Rule, OrRule(Shift, "number", Reading.FIXED, -10, 10)] = 0
    """Whole years by which the table is set forward, or if negative set back. It may be a rule."""
    floor: Annotated[float | Rule, OrRule(Share, "number", Reading.MORTALITY, 0, 1)] = 0
    """The least rate of death. It may be a rule."""
    improvement: Improvement | None = None
    """How rates fall over time."""
    rolled_back: Improvement | None = None
    """A first projection of the table, to its `to_year`. For RP-2014 as of 2006:
    `{scale: MP-2014, base_year: 2014, to_year: 2006}`."""

    def _faults(self) -> Iterator[str]:
        if self.has_tables + bool(self.blend) + (self.rate is not None) != 1:
            yield "one of: a table, both male and female, a blend, or a rate"
        elif self.has_tables:
            yield from super()._faults()
        if (
            (back := self.rolled_back)
            and self.improvement
            and back.to_year != self.improvement.base_year
        ):
            yield "a rolled_back.to_year that is the improvement's base_year"
        shares = [each.share for each in self.blend if isinstance(each.share, float)]
        if self.blend and len(shares) == len(self.blend) and abs(sum(shares) - 1) > 1e-9:
            yield "a blend whose shares add up to 100%"

    @property
    def scales(self) -> dict[str, Improvement]:
        """By key, in the order that they apply."""
        return {key: x for key in ("rolled_back", "improvement") if (x := getattr(self, key))}

    @property
    def bases(self) -> list[BaseTable]:
        return [self] if self.has_tables else [*self.blend]


Mortalities = Annotated[list[Mortality], BeforeValidator(as_list), Field(min_length=1)]


class MortalityByLife(Section):
    active: Mortalities
    """For members in service or in DROP. Of a list, the first whose `when` holds applies."""
    deferred: Mortalities | None = None
    """While a member waits for a deferred pension. Default: as `retired`."""
    retired: Mortalities
    """For members with a retirement or termination pension."""
    disabled: Mortalities
    """For disabled members."""
    beneficiary: Mortalities
    """For spouses and other survivors."""

    def of(self, life: Life) -> list[Mortality]:
        return getattr(self, life) or self.retired

    @property
    def stated(self) -> Iterator[tuple[tuple[str | int, ...], Life, Mortality]]:
        """Each entry, with its keys under `mortality`."""
        for life in (each for each in LIVES if getattr(self, each)):
            for index, entry in enumerate(entries := self.of(life)):
                yield ((life, index) if len(entries) > 1 else (life,)), life, entry
