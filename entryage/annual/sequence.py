"""The stages in order, and working out one of them for one scenario."""

from collections.abc import Iterable

import polars as pl

from entryage.annual.stage import CheckFailedError, Outcome, Stage
from entryage.annual.stages import layers_alone
from entryage.annual.stages.census import census, membership
from entryage.annual.stages.contributions import contributions
from entryage.annual.stages.cost_sharing import cost_sharing
from entryage.annual.stages.financials import financials
from entryage.annual.stages.forecast import forecast
from entryage.annual.stages.gain_loss import gain_loss
from entryage.annual.stages.gasb import gasb
from entryage.annual.stages.key_results import key_results
from entryage.annual.stages.ledger import ledger
from entryage.annual.stages.liabilities import liabilities
from entryage.annual.stages.plan_definition import plan_definition
from entryage.annual.stages.risk import risk
from entryage.annual.year import Scenario

STAGES = (
    plan_definition,
    census,
    membership,
    financials,
    liabilities,
    ledger,
    contributions,
    gain_loss,
    gasb,
    cost_sharing,
    risk,
    forecast,
    key_results,
)
FUNDING = (ledger, contributions, risk, forecast)  # which have nothing to do with no trust
HANDED_ON = [x for x in STAGES if any(x.name in other.after_last_years for other in STAGES)]


def leading_to(stages: Iterable[Stage]) -> list[Stage]:
    """Those and all that they follow, in order."""
    needed = list(stages)
    for each in needed:
        needed += [earlier for earlier in each.after if earlier not in needed]
    return [each for each in STAGES if each in needed]


def work_out(stage: Stage, scenario: Scenario) -> Outcome:
    """Its tables, typed as in the warehouse, once the stages that it follows have their results.

    The tables that scenarios share are the baseline's. Raises if a blocking check fails.
    """
    work = stage.work if scenario.year.inputs.has_census else layers_alone.WORK.get(stage)
    work = None if stage in FUNDING and not scenario.basis.plan.has_trust else work
    scopes = {
        "year": [scenario] * scenario.is_baseline,
        "scenario": [scenario],
        "program": scenario.programs,
    }
    parts = [(each, work(each)) for each in scopes[stage.per]] if work else []
    own = (table for table in stage.tables if scenario.is_baseline or not table.is_shared())
    frames = {table: list[pl.DataFrame]() for table in own}
    for each, part in parts:
        for table, rows in part.tables.items():
            frames[table] += [table.typed(_with_keys(rows, each))] if len(rows) else []
    outcome = Outcome(
        {table: pl.concat(rows or [table.empty()]) for table, rows in frames.items()},
        parts[0][1].headlines if parts else {},
        {x: [line for _, part in parts for line in part.faults.get(x, ())] for x in stage.checks},
    )
    if failures := outcome.failures(blocking=True):
        raise CheckFailedError(failures)
    return outcome


def _with_keys(rows: pl.DataFrame, scenario: Scenario) -> pl.DataFrame:
    """Rows that name their program keep it, as the trust's do."""
    folder = scenario.year.inputs.folder
    keys = {"plan": folder.plan, "year": folder.year, "scenario": scenario.name}
    keys |= {} if "program" in rows else {"program": scenario.program}
    return rows.with_columns(pl.lit(value).alias(name) for name, value in keys.items())
