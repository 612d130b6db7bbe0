"""Rules in words, with the definitions and tables that they use."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from entryage.plan.language.columns import CensusColumn
from entryage.plan.language.fields import Rule, rules_in
from entryage.plan.language.names import PHRASES
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, heading, line, text_of
from entryage.reports.words import listing, rate, sentences, spelled_out
from entryage.rules import tables
from entryage.rules.tree import Node
from entryage.rules.words import Wording, table_title

COLUMNS_ACROSS = 8
BETWEEN = {True: "values are interpolated", False: "the earlier value holds"}
COLUMN_TYPES = {"flag": "yes or no", "date": "a date", "number": "a number", "dollars": "dollars"}


def in_words(tree: Node, data: ReportData) -> str:
    return Wording(PHRASES, data.label).of(tree)


def stated(value: float | Rule, data: ReportData, constant: Callable[[float], str] = rate) -> str:
    """A constant, or in brackets a rule, so that either can stand within a sentence."""
    return f"({in_words(value.tree, data)})" if isinstance(value, Rule) else constant(value)


def _nodes(op: str, *parts: object) -> Iterator[Node]:
    return (node for rule in rules_in(*parts) for node in rule.tree.walk() if node.op == op)


def definitions(part: object, data: ReportData) -> Iterator[Row]:
    """Those that this part of the plan uses, as it means them."""
    yield heading("Definitions")
    for name, node in {each.value: each for each in _nodes("defined", part)}.items():
        yield line(data.label(name), sentences(in_words(node.args[0], data)))


def lookup_tables(data: ReportData, *parts: object) -> Iterator[Draft]:
    """The columns of one table share an exhibit."""
    columns = defaultdict(list)
    for table, keys in {node.value: node.args for node in _nodes("table", *parts)}.items():
        name = table.name.partition(".")[0] if len(table.axes) == 1 else table.name
        titled = (
            replace(axis, title=in_words(key, data))
            if key.op == "name" and not axis.title
            else axis
            for axis, key in zip(table.axes, keys, strict=True)
        )
        columns[name, tuple(titled)].append(table)
    for (name, axes), own in columns.items():
        yield Draft(f"Table: {table_title(name, data.label)}", _lookup(own, axes, data))


def _lookup(own: list[tables.Table], axes: tuple[tables.Axis, ...], data: ReportData) -> Blocks:
    first, *others = axes
    headers = (
        _labels(others[0], data)
        if others
        else [data.label(x.name.partition(".")[2]) or "Value" for x in own]
    )
    columns = [column for table in own for column in _columns(table)]
    corner = spelled_out(" by ".join(filter(None, (axis.title for axis in axes)))) or "Key"
    for start in range(0, len(headers), COLUMNS_ACROSS):
        some = slice(start, start + COLUMNS_ACROSS)
        rows = zip(_labels(first, data), zip(*columns[some], strict=True), strict=True)
        yield Table.of([corner, *headers[some]], _merged(rows, first))
    between = [
        f"Between {name}, {BETWEEN[axis.is_linear]}"
        for axis, name in zip(axes, ("rows", "columns"), strict=False)
        if not isinstance(axis.keys[0], str)
    ]
    if between:
        yield Note(sentences(*between, "Beyond either end, the value at that end applies"))


def _columns(table: tables.Table) -> list[list[str]]:
    is_rates = not table.is_dollars and np.nanmax(np.abs(table.grid)) <= 1

    def shown(value: float) -> str:
        return rate(value) if is_rates else f"{'$' * table.is_dollars}{value:,.10g}"

    by_column = table.grid.reshape(len(table.grid), -1).T.tolist()
    return [["" if np.isnan(x) else shown(x) for x in column] for column in by_column]


def _labels(axis: tables.Axis, data: ReportData) -> list[str]:
    if isinstance(axis.keys[0], str):
        return [spelled_out(PHRASES.get(f"code {x}", "")) or data.label(str(x)) for x in axis.keys]
    return list(axis.labels)


def _merged(rows: Iterable[tuple[str, tuple[str, ...]]], axis: tables.Axis) -> Iterator[Row]:
    """Single ages or years with the same values share a row."""
    can_merge = all(label.isdecimal() for label in axis.labels)
    for (_, cells), run in groupby(rows, lambda row: (can_merge or row[0], row[1])):
        first, *others = (label for label, _ in run)
        yield line(f"{first}–{others[-1]}" if others else first, *cells)


def _column(column: CensusColumn, data: ReportData) -> str:
    holds = COLUMN_TYPES.get(column.type) or listing(map(data.label, column.codes), "or")
    default = column.default_value
    shown = f"{default:,.10g}" if isinstance(default, float) else default and text_of(default)
    return sentences(holds, default is not None and f"Where the census does not say, {shown}")


@exhibit("The plan's own census data")
def census_columns(data: ReportData) -> Blocks:
    declared = data.basis.plan.census_columns.items()
    yield Table.of(
        ["Item", "Holds"], (line(data.label(name), _column(x, data)) for name, x in declared)
    )
