"""Turn a plan's text and tables into numbers."""

import csv
import re
from functools import cache

from pymort import MortXML

# The numbers at mort.soa.org of the tables that the compared plans name.
SOA_NUMBERS = {
    "RP-2000 Combined Healthy": {"male": 987, "female": 991},
    "Scale BB": {"male": 1511, "female": 1512},
}


def parse_percents(value):
    """A copy of some YAML data in which every "7.5%" is 0.075."""
    if isinstance(value, dict):
        return {key: parse_percents(item) for key, item in value.items()}
    if isinstance(value, list):
        return [parse_percents(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"-?[\d.]+ *%", value):
        return float(value[:-1]) / 100
    return value


def as_list(value):
    return value if isinstance(value, list) else [value]


def read_csv(path):
    with path.open(newline="") as file:
        return [
            {column: float(parse_percents(cell)) for column, cell in row.items() if cell}
            for row in csv.DictReader(file)
        ]


def read_life_table(names, sex, folder):
    """Mortality or improvement as {age: rate}, or as {age: {year: rate}}."""
    table = {}
    for name in as_list(names):
        if isinstance(name, int):
            rates = _soa_rates(name)
        elif name in SOA_NUMBERS:
            rates = _soa_rates(SOA_NUMBERS[name][sex])
        elif name.endswith(".xml"):
            rates = _xtbml_rates(MortXML((folder / name).read_text(encoding="utf-8-sig")))
        else:
            rates = _csv_rates(folder / name, sex)
        for age, rate in rates.items():
            table.setdefault(age, rate)
    return table


@cache
def _soa_rates(number):
    return _xtbml_rates(MortXML.from_id(number))


def _xtbml_rates(document):
    (table,) = document.Tables
    rates = {}
    for key, rate in table.Values["vals"].items():
        if isinstance(key, tuple):
            age, year = key
            rates.setdefault(int(age), {})[int(year)] = float(rate)
        else:
            rates[int(key)] = float(rate)
    return rates


def _csv_rates(path, sex):
    rates = {}
    for row in read_csv(path):
        by_year = {int(column): rate for column, rate in row.items() if column.isdigit()}
        rates[int(row["age"])] = by_year or row[sex]
    return rates
