"""Which benefits a member leaves with, and on what terms."""

from math import floor, inf
from typing import NamedTuple


class Grant(NamedTuple):
    """One benefit of one leaver."""

    name: str
    service: int
    is_disabled: bool
    prorated: float
    years: float


class Leaver(NamedTuple):
    mortality: str | None  # None after a death
    t: int
    tau: float
    wait: int  # whole years from the beginning of year t to a deferred start, or 0
    grants: tuple


def mortality_after(way):
    return {"death": None, "disability": "disabled"}.get(way, "retired")


def is_covered(program, way, year):
    """`year` is the scope of the year of leaving. A `way` of None is not asked about."""
    if year.names["service"] < program.min_service:
        return False
    return program.covers is None or way is None or year.read(program.covers.get(way, False))


def grants(program, names, way, year):
    """Those of the named benefits for which the leaver is eligible."""
    found = []
    for name in names:
        benefit = program.benefits[name]
        if year.read(benefit.get("eligible", True)):
            # Rounded first, so that 0.1 * 30 is 3 whichever way its last digit falls.
            years = (
                floor(round(year.read(benefit["for_years"]), 9)) if "for_years" in benefit else inf
            )
            prorated = year.read(benefit.get("prorated_by", 1))
            found.append(Grant(name, year.names["service"], way == "disability", prorated, years))
    return tuple(found)
