"""What `synthesize` prints last: each published total, beside what the census reached."""

from collections.abc import Sequence
from itertools import groupby

from rich import box
from rich.table import Table
from rich.text import Text

from entryage.problems import printable
from entryage.synthesis.agreement import Reached
from pipelines.cli.console import wide


def print_agreement(found: Sequence[Reached]) -> None:
    """Cells by age or years are too many to list, so each table's are counted."""
    table = Table("Table", "Who", "Figure", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in ("Published", "Reached", ""):
        table.add_column(name, justify="right")
    has_two_years = len({x.figure.cell.year for x in found}) > 1
    for file, each in groupby(found, lambda x: x.figure.place.file):
        own, rows = list(each), list[tuple[str, ...]]()
        for x in (x for x in own if not x.figure.cell.bands):
            who = f"{x.figure.cell.year} " * has_two_years + x.figure.cell.words
            numbers = x.in_words(x.published), x.in_words(x.value)
            rows.append((who, x.figure.name, *numbers, "missed" * x.is_missed))
        if cells := [x for x in own if x.figure.cell.bands]:
            met = sum(not x.is_missed for x in cells)
            verdict = "missed" * (met < len(cells))
            rows.append(("by band", "figures met", f"{len(cells):,}", f"{met:,}", verdict))
        for number, row in enumerate(rows):
            table.add_row(*(Text(printable(x)) for x in (file.name * (number == 0), *row)))
    wide.print("", table)
