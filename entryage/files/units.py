"""Units that a file states and its plan does not. Reading on would be wrong by their factor."""

import re
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from entryage.files.guesses import units_in
from entryage.files.headers import Field
from entryage.files.mapping import IN_YEARS, YEARLY
from entryage.files.rows import Body
from entryage.files.scales import scales_in
from entryage.files.settings import PERIODS, SCALES, SPANS, UNITS
from entryage.problems import Problem

# "Monthly" alone in a title may only say how often the extract is made.
SAYS_MONTHLY = r"(?i)(amounts?|figures)( are)? monthly|monthly (amounts|figures)|^\W*monthly\W*$"
A_RATE = r"\d ?(%|percent)"  # as in "at 7.5% interest", which is no scale


def unit_problems(body: Body) -> Iterator[Problem]:
    sheet = body.match.sheet
    layout, mapping = sheet.reader.layout, sheet.reader.mapping
    for name, own in () if mapping.is_stored else body.match.columns.items():
        if not layout.types[str(own.name)].is_numeric():
            continue
        is_amount, declared = layout.is_amount(str(own.name)), own.settings.units
        stated, reason = _stated(own, body.text[name], body), "as the file says"
        if own.position in sheet.grid.scaled_columns and is_amount:
            stated = [x for x in stated if x not in SCALES]
            if any(SCALES.get(x, 1) != 1 for x in declared):
                stated, reason = [*stated, "dollars"], "since its cells only show them scaled"
        if not (wanted := _unmet(stated, declared)):
            continue
        key, plain = own.declared or own.header, _plain(wanted[0], is_amount)
        expected = f"{mapping.setting('columns', key, 'unit')}: {' '.join(wanted)}, {reason}"
        expected += f", or else {plain}" * (plain not in wanted)
        column = {} if own.settings.adds_to else {"holds": own.name}
        column |= own.settings.model_dump(exclude_defaults=True)
        kept = (x for x in declared if _kind(x).isdisjoint(wanted))
        column["unit"] = " ".join([*kept, *wanted])
        problem = sheet.grid.problem(expected, own.header, sheet.header.row)
        yield replace(problem, proposals=(mapping.proposal("columns", key, value=column),))


def _stated(own: Field, text: pl.Series, body: Body) -> list[str]:
    """A header's own scale comes before those of the titles and footnotes."""
    layout, name = body.match.sheet.reader.layout, str(own.name)
    if layout.is_open and layout.types[name].is_integer():
        return []  # a scale over a rate table's ages is that of its rates
    has_sign, is_amount = text.str.contains("%", literal=True), layout.is_amount(name)
    if has_sign.any():  # reports print it on a column's first row alone
        return ["percent"] * text.filter(~has_sign).str.contains("[1-9]").any()
    units = units_in(own.header, name, is_amount=is_amount)
    if layout.types[name].is_float() and name not in IN_YEARS and SCALES.keys().isdisjoint(units):
        for caption in body.captions:
            units += scales_in(re.sub(A_RATE, "", caption), of_amounts=is_amount)
    is_monthly = any(re.search(SAYS_MONTHLY, caption) for caption in body.captions)
    if is_monthly and name in YEARLY and PERIODS.keys().isdisjoint(units):
        units += ["monthly"]
    return units


def _unmet(stated: list[str], declared: list[str]) -> list[str]:
    """One of each kind that the plan has neither followed, nor overruled with our own unit."""
    unmet: dict[frozenset[str], str] = {}
    for unit in stated:
        own = [UNITS[x] for x in declared if x in _kind(unit)]
        allowed = {1, *(UNITS[x] for x in stated if x in _kind(unit))}
        if not own or own[0] not in allowed:
            unmet.setdefault(_kind(unit), unit)
    return list(unmet.values())


def _kind(unit: str) -> frozenset[str]:
    return next(frozenset(kind) for kind in (PERIODS, SPANS, SCALES) if unit in kind)


def _plain(unit: str, is_amount: bool) -> str:
    if unit in SCALES:
        return "dollars" if is_amount else "fraction"
    return "annual" if unit in PERIODS else "years"
