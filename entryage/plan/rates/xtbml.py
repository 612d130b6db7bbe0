"""Tables in the Society of Actuaries' XML format: a user's files, and its own by number."""

from dataclasses import replace
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import TypeVar
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np
from numpy.typing import NDArray

from entryage.files.formats.text import read_text
from entryage.files.limits import LARGEST_XTBML
from entryage.files.values.cells import words_of
from entryage.files.values.dates import YEARS
from entryage.plan.rates.rate_tables import OLDEST_AGE, RateTable, sex_named
from entryage.problems import InputError

T = TypeVar("T")
Whole = NDArray[np.int64]


def read_xtbml(file: Path, part: str = "") -> RateTable:
    if "<!ENTITY" in (text := read_text(file, LARGEST_XTBML)):  # they can expand without end
        raise InputError.of(file, "an XTbML table that declares no entities")
    try:
        return _table(fromstring(text), file.name, part)
    except (ParseError, ValueError, LookupError) as error:
        raise InputError.of(file, f"an XTbML table of rates by age ({error})") from None


@cache
def soa_table(number: int, part: str = "") -> RateTable:
    """Raises ValueError if there is no such table or part, or it is not one of rates by age."""
    # pymort's own reader takes a second over an improvement scale.
    file = distribution("pymort").locate_file(f"pymort/table_xml/t{number}.xml")
    try:
        table = _table(fromstring(Path(str(file)).read_bytes()), str(number), part)
    except OSError:
        raise ValueError("pymort has no table of that number") from None
    return replace(table, number=number)


def _table(document: Element, name: str, part: str) -> RateTable:
    """`part` is words of the description of one of the document's tables."""
    tables = document.findall("Table")
    axes = [[x.text for x in table.findall("MetaData/AxisDef/AxisName")] for table in tables]
    if not axes or any(each not in (["Age"], ["Age", "Year"]) for each in axes):
        raise ValueError("this one is select, or is not by age")
    title = document.findtext("ContentClassification/TableName")
    described = [table.findtext("MetaData/TableDescription") or "" for table in tables]
    chosen = _chosen(described, title or "", name, part)
    table, title = tables[chosen], described[chosen] if len(tables) > 1 else title
    if float(table.findtext("MetaData/ScalingFactor") or 0):
        raise ValueError("this one has a scaling factor")
    index, rates, years = _rates(table, by_year=len(axes[chosen]) > 1)
    content_type = document.findtext("ContentClassification/ContentType") or ""
    sex = sex_named(title or "") or sex_named(described[chosen])
    return RateTable("age", index, rates, years, title, content_type, sex)


def _chosen(described: list[str], title: str, name: str, part: str) -> int:
    wanted = set(words_of(part))
    found = [n for n, text in enumerate(described) if wanted <= {*words_of(f"{title} {text}")}]
    if len(found) == 1:
        return found[0]
    if len(described) == 1:
        raise ValueError(f"this one is {title.strip()}, with no part {part}")
    words = [words_of(text) for text in described]
    shared = set(words[0]).intersection(*words)
    parts = ", ".join(f"{name}#{' '.join(x for x in each if x not in shared)}" for each in words)
    raise ValueError(f"this one has several parts, so name one: {parts}")


def _rates(table: Element, *, by_year: bool) -> tuple[Whole, NDArray[np.float64], Whole | None]:
    years = None
    if by_year:
        axes = table.findall("Values/Axis")
        by_age = _each_once([(int(axis.attrib["t"]), _values(axis)) for axis in axes])
        known = sorted({year for row in by_age.values() for year in row})
        if not all(year in YEARS for year in known):
            raise ValueError("this one has a year that is none")
        rows = {age: [row.get(year, np.nan) for year in known] for age, row in by_age.items()}
        years = np.array(known)
    else:
        rows = {age: [rate] for age, rate in _values(table).items()}
    ages = sorted(age for age in rows if age <= OLDEST_AGE)
    rates = np.array([rows[age] for age in ages])
    if not (rates.size and ages[0] >= 0 and (np.abs(rates) <= 1).all()):
        raise ValueError("this one has values that are not rates, or ages that are none")
    return np.array(ages), rates, years


def _values(axis: Element) -> dict[int, float]:
    return _each_once([(int(y.attrib["t"]), float(y.text)) for y in axis.iter("Y") if y.text])


def _each_once(pairs: list[tuple[int, T]]) -> dict[int, T]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("this one has an age or a year twice")
    return found
