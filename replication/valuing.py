"""One example's results beside the published ones, on its own reading and on others."""

import shutil
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl
import yaml

import entryage
from entryage.annual.inputs.synthesis import read_published_tables
from entryage.files.document import as_document, read_document
from entryage.plan.census_columns import IN_PAY
from entryage.project import YearFolder
from entryage.synthesis.censuses import synthesize
from replication.plans import Valuation, Variant


@dataclass(frozen=True)
class Result:
    valuation: Valuation
    tie_out: pl.DataFrame  # the baseline's
    benefits: pl.DataFrame

    @classmethod
    def of(cls, valuation: Valuation, tables: dict[str, pl.DataFrame]) -> "Result":
        ties, benefits = (
            tables[name].filter(program=valuation.program)
            for name in ("tie_out", "benefit_liabilities")
        )
        ties = ties.with_columns(error=pl.col("value") / pl.col("published") - 1)
        return cls(valuation, ties, benefits)

    @property
    def errors(self) -> dict[str, float]:
        """Of the totals, as a share of the published ones."""
        return dict(self.tie_out.filter(split="total").select("measure", "error").rows())


def value(valuation: Valuation, plans: Path) -> Result:
    return Result.of(valuation, _tables(plans / valuation.plan, valuation.year))


@cache  # for a year's two programs
def _tables(plan: Path, year: int) -> dict[str, pl.DataFrame]:
    return entryage.value_year(plan, year).tables


def variants(result: Result, plans: Path) -> dict[str, dict[str, float]]:
    """Each variant's errors, in the measures that members' values alone give."""
    valuation, errors = result.valuation, result.errors
    usual = _totals(valuation, plans, Variant())
    return {
        name: {
            measure: (1 + errors[measure]) * total / usual[measure] - 1
            for measure, total in _totals(valuation, plans, variant).items()
            if measure in errors and usual[measure]
        }
        for name, variant in valuation.variants.items()
    }


def _totals(valuation: Valuation, plans: Path, variant: Variant) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(plans / valuation.plan, Path(scratch, valuation.plan))
        folder = YearFolder(copy, valuation.year)
        stated = read_document(folder.valuation_file).data
        stated["changes_this_year"] = _merged(stated.get("changes_this_year", {}), variant.changes)
        folder.valuation_file.write_text(yaml.safe_dump(stated, sort_keys=False), encoding="utf-8")
        basis = entryage.load_basis(copy, valuation.year)
        if variant.synthesis:
            _overlay(folder.synthesis / "synthesis.yaml", variant.synthesis)
            census = synthesize(read_published_tables(folder, basis)).censuses[valuation.year]
        else:
            census = entryage.read_census(folder.path / "census.csv", basis)
        members = entryage.value_census(census, basis.of(valuation.program)).members
    totals: dict[str, float] = members.select(
        pl.sum("pvfb", "aal", "normal_cost", "pv_future_pay", "pv_member_contributions"),
        aal_in_pay=pl.col("aal").filter(pl.col("status").is_in(IN_PAY)).sum(),
        normal_cost_rate=pl.sum("normal_cost") / pl.sum("normal_cost_payroll"),
    ).row(0, named=True)
    return totals if basis.plan.has_trust else totals | {"tpl": totals["aal"]}


def _overlay(file: Path, changes: dict[str, Any]) -> None:
    changed = read_document(file).overlaid(as_document(file, changes))
    file.write_text(yaml.safe_dump(changed.data, sort_keys=False), encoding="utf-8")


def _merged(changes: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    """Unlike an overlay, it keeps each `null`, which is to remove a key of the plan's."""
    both = (key for key in more if isinstance(more[key], dict) and changes.get(key))
    return changes | more | {key: _merged(changes[key], more[key]) for key in both}
