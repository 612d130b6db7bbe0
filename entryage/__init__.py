"""The actuarial library: read a plan and a census, and value every member.

    basis = entryage.load_basis("project/plans/county", 2016)
    census = entryage.read_census("project/plans/county/2016/census.csv", basis)
    entryage.value_census(census, basis).members

These names are the public API. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from entryage.problems import InputError, Problem

if TYPE_CHECKING:
    from entryage.census.reading import read_census
    from entryage.plan.basis import Basis
    from entryage.plan.loading import load_basis
    from entryage.valuation.liabilities import Liabilities, value_census

__all__ = [
    "Basis",
    "InputError",
    "Liabilities",
    "Problem",
    "load_basis",
    "read_census",
    "value_census",
]

# Imported on first use, so that the command line starts without NumPy and Polars.
_HOMES = {
    "Basis": "plan.basis",
    "load_basis": "plan.loading",
    "read_census": "census.reading",
    "Liabilities": "valuation.liabilities",
    "value_census": "valuation.liabilities",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'entryage' has no attribute {name!r}")
    return getattr(import_module(f"entryage.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
