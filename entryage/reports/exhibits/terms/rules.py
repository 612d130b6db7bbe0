"""Rules in words, with the definitions and tables that they use."""

from collections.abc import Callable, Iterator
from itertools import groupby

from entryage.plan.language.columns import CensusColumn
from entryage.plan.language.fields import Rule, rules_in
from entryage.plan.language.names import PHRASES
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, heading, line, text_of
from entryage.reports.words import listing, rate, sentences, spelled_out
from entryage.rules import tables
from entryage.rules.tree import Node
from entryage.rules.words import Wording

COLUMNS_ACROSS = 10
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
    for table in dict.fromkeys(node.value for node in _nodes("table", *parts)):
        yield Draft(f"Table: {data.label(table.name)}", _lookup(table, data))


def _lookup(table: tables.Table, data: ReportData) -> Blocks:
    first, *others = table.axes
    grid = table.grid.reshape(len(first.keys), -1)
    is_rates = not table.is_dollars and max(abs(x) for x in table.values if x == x) <= 1

    def shown(value: float) -> str:
        if value != value:
            return ""
        return rate(value) if is_rates else f"{'$' * table.is_dollars}{value:,.10g}"

    headers = _labels(others[0], data) if others else ["Value"]
    corner = " by ".join(filter(None, (axis.title for axis in table.axes)))
    for start in range(0, len(headers), COLUMNS_ACROSS):
        some = slice(start, start + COLUMNS_ACROSS)
        rows = [
            (key, tuple(map(shown, x[some])))
            for key, x in zip(_labels(first, data), grid.tolist(), strict=True)
        ]
        yield Table.of([spelled_out(corner) or "Key", *headers[some]], _merged(rows, first))
    numeric = [
        (x, name)
        for x, name in zip(table.axes, ("rows", "columns"), strict=False)
        if not isinstance(x.keys[0], str)
    ]
    between = (
        f"between {name}, {'values are interpolated' if x.is_linear else 'the earlier value holds'}"
        for x, name in numeric
    )
    if numeric:
        yield Note(sentences(*between, "Beyond either end, the value at that end applies"))


def _labels(axis: tables.Axis, data: ReportData) -> list[str]:
    if isinstance(axis.keys[0], str):
        return [spelled_out(PHRASES.get(f"code {x}", "")) or data.label(str(x)) for x in axis.keys]
    return list(axis.labels)


def _merged(rows: list[tuple[str, tuple[str, ...]]], axis: tables.Axis) -> Iterator[Row]:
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
