"""Units that a file states and its plan does not. Reading on would be wrong by their factor."""

import re
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

import polars as pl

from entryage.files.mapping import IN_YEARS, YEARLY
from entryage.files.records.guesses import units_in
from entryage.files.records.headers import Field
from entryage.files.records.rows import Body
from entryage.files.settings import PERIODS, SCALES, SPANS, UNITS
from entryage.files.values.cells import SEX_WORDS, words_of
from entryage.files.values.numbers import parse_numbers
from entryage.files.values.scales import scales_in, scales_in_caption
from entryage.problems import Problem

# "Monthly" alone in a title may only say how often the extract is made.
SAYS_MONTHLY = r"(?i)(amounts?|figures)( are)? monthly|monthly (amounts|figures)|^\W*monthly\W*$"
SEXES = {word for words in SEX_WORDS.values() for word in words}
LARGE = ("thousands", "millions", "billions")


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
        if wanted[0] == "fraction":
            reason, plain = "since only some rows have a % sign", "percent"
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
    if layout.is_label(name):
        return []  # a scale over ages or years is that of the other columns
    is_amount = layout.is_amount(name)
    if name not in layout.dollars and text.str.contains("%", literal=True).any():
        return _of_the_unsigned(text)
    is_declared = layout.is_declared(name, own.header)
    units = [] if is_declared else units_in(own.header, name, is_amount=is_amount)
    if layout.types[name].is_float() and name not in IN_YEARS and SCALES.keys().isdisjoint(units):
        for caption in body.captions:
            units += scales_in_caption(caption, of_amounts=is_amount)
        units += _of_its_like(own, text, body)
    is_monthly = any(re.search(SAYS_MONTHLY, caption) for caption in body.captions)
    if is_monthly and name in YEARLY and PERIODS.keys().isdisjoint(units):
        units += ["monthly"]
    return units


def _of_the_unsigned(text: pl.Series) -> list[str]:
    """Reports print % on a column's first row alone, and a sheet may have only some cells so
    formatted. The likelier unit keeps the other rows near those."""
    has_sign = text.str.contains("%", literal=True)
    if not text.filter(~has_sign).str.contains("[1-9]").any():
        return []
    sizes = parse_numbers(text).abs()
    signed, others = (sizes.filter(x & (sizes > 0)) for x in (has_sign, ~has_sign))
    is_near = len(signed) and len(others) and median(others) < 10 * median(signed)
    return ["fraction", "percent"] if is_near else ["percent"]


def _of_its_like(own: Field, text: pl.Series, body: Body) -> Iterator[str]:
    """A report states a scale once for several columns of dollars, or of rates."""
    sheet = body.match.sheet
    layout, others = sheet.reader.layout, [x for x in sheet.header.fields if x is not own]
    if own.name in layout.dollars and "$" not in own.header:
        headers = (
            x.header
            for x in others
            if x.name in layout.dollars and not layout.is_declared(str(x.name), x.header)
        )
        yield from (x for each in headers for x in scales_in(each, of_amounts=True) if x in LARGE)
    for other in others if layout.is_open else ():
        if other.name == own.name or all(SEXES & {*words_of(x.header)} for x in (own, other)):
            yield from scales_in(other.header, of_amounts=False)
            theirs = sheet.grid.cells[sheet.header.start :, other.position]
            if len(signed := theirs.filter(theirs.str.contains("%"))):
                both = pl.concat([signed.alias(text.name), text])
                yield from ["percent"] * (_of_the_unsigned(both) == ["percent"])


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
