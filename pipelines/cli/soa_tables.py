"""What `entryage tables` prints."""

from collections.abc import Sequence

from entryage.plan.rates.soa_index import TABLES
from entryage.plan.rates.xtbml import soa_table


def listing(names: Sequence[str]) -> str:
    rows = [("Name in plan.yaml", "Men", "Women", "Ages")]
    rows += [(name, *TABLES[name], _ages(TABLES[name][0])) for name in names]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _ages(written: str) -> str:
    number, _, part = written.partition("#")
    ages = soa_table(int(number), part).index
    return f"{ages[0]}-{ages[-1]}"
