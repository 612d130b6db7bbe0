"""A year's statements, with the health benefits that the employer paid outside any trust."""

import polars as pl

from entryage.annual.inputs.files import Files, read_financials
from entryage.funding.assets.financials import CLOSING, EXPLICIT_SUBSIDY, IMPLICIT_SUBSIDY, OPENING
from entryage.plan.basis import Basis
from entryage.plan.types import HEALTH
from entryage.plan.year import BenefitsPaid
from entryage.problems import InputError
from entryage.project import find_table
from entryage.tables.inputs.valuation import FinancialsFile

NOTHING_EXPECTED = (0.0, 0.0)


def read_statements(
    files: Files,
    basis: Basis,
    last_year: pl.DataFrame | None,
    expected: tuple[float, float] = NOTHING_EXPECTED,
) -> pl.DataFrame:
    """With no trust, the `expected` explicit and implicit subsidies stand in for any not stated."""
    paid = basis.of(HEALTH).valuation.paid_by_employer if basis.plan.health else None
    if basis.plan.has_trust:
        return pl.concat([read_financials(files, basis, last_year), _lines(paid, NOTHING_EXPECTED)])
    for file in find_table(files.folder.path, "financials"):
        raise InputError.of(file, "no statements with no trust; give paid_by_employer instead")
    ends = _frame([(OPENING, 0.0, None), (CLOSING, 0.0, None)])
    return pl.concat([ends.head(1), _lines(paid or BenefitsPaid(), expected), ends.tail(1)])


def _lines(paid: BenefitsPaid | None, expected: tuple[float, float]) -> pl.DataFrame:
    if paid is None:
        return FinancialsFile.empty()
    stated = zip((paid.explicit, paid.implicit), expected, strict=True)
    explicit, implicit = (usual if given is None else given for given, usual in stated)
    lines: list[tuple[str, float, str | None]] = [
        ("employer_contributions", explicit + implicit + paid.expenses, "Paid by the employer"),
        ("benefit_payments", explicit, EXPLICIT_SUBSIDY),
        ("benefit_payments", implicit, IMPLICIT_SUBSIDY),
        ("admin_expenses", paid.expenses, "Paid by the employer: administration"),
    ]
    return _frame([line for line in lines if line[1]])


def _frame(lines: list[tuple[str, float, str | None]]) -> pl.DataFrame:
    rows = [(HEALTH, *line) for line in lines]
    return pl.DataFrame(rows, dict(FinancialsFile.types), orient="row")
