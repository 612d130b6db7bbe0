"""The stages in order, and performing one so that it gives what a clean run would."""

from dataclasses import replace
from datetime import UTC, datetime

from assets import layers_alone
from assets.census import census, membership
from assets.contributions import contributions
from assets.cost_sharing import cost_sharing
from assets.financials import financials
from assets.forecast import forecast
from assets.formats import RunRecord
from assets.gain_loss import gain_loss
from assets.gasb import gasb
from assets.key_results import key_results
from assets.ledger import ledger
from assets.liabilities import liabilities
from assets.plan_definition import plan_definition
from assets.risk import risk
from assets.stage import Outcome, Stage, StageFailedError
from assets.store import Store, progress
from assets.year import Year
from entryage.project import YearFolder
from schemas.table import ImpossibleResultError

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
_in_hand: list[Year] = []  # one at the most


def perform(stage: Stage, folder: YearFolder, store: Store, run_id: str | None) -> Outcome:
    """First does whatever the stage follows that is missing or out of date."""
    if (last := folder.last_year) and not store.in_force(last).is_whole:
        complete(last, store, run_id)
    results = store.computed(folder)
    for earlier in _needed_by(stage):
        if not results.has(earlier.name):
            try:
                perform(earlier, folder, store, run_id)
            except StageFailedError as error:
                raise StageFailedError(str(error)) from None  # its checks are not this stage's
    return perform_alone(stage, folder, store, run_id)


def perform_alone(stage: Stage, folder: YearFolder, store: Store, run_id: str | None) -> Outcome:
    """Whatever the stage follows must be done already."""
    sources, year = store.sources(folder), _same_as_before(Year.of(folder, store))
    is_ready = all(year.results.has(earlier.name) for earlier in _needed_by(stage))
    if not is_ready or (year.last and not year.last.results.is_whole):
        raise _changed(folder)

    is_usual = year.has_census or stage is plan_definition
    try:
        outcome = stage.work(year) if is_usual else layers_alone.work_of(stage, year)
    finally:
        if (has_changed := store.sources(folder) != sources) or stage is STAGES[-1]:
            _put_away()
    if broken := outcome.failures(blocking=True):
        raise StageFailedError("\n".join(broken), replace(outcome, tables={}))
    if has_changed:
        raise _changed(folder)
    try:
        warnings = outcome.failures(blocking=False)
        year.results.write(stage.name, outcome.tables, outcome.copies, warnings)
    except ImpossibleResultError as error:
        raise StageFailedError(f"{folder}: {error}") from None
    if stage is STAGES[-1]:
        now, names = datetime.now(UTC), [each.name for each in STAGES]
        record = RunRecord(sources=sources, finished_at=now, dagster_run_id=run_id, stages=names)
        record.save(year.results.record_file)
    progress.info("%s: %s", folder, stage.name)
    return outcome


def _changed(folder: YearFolder) -> StageFailedError:
    return StageFailedError(f"the files of {folder} changed during the run; run it again")


def _same_as_before(year: Year) -> Year:
    """A year's stages share what they have read and valued, while its files stay the same."""
    if year not in _in_hand:
        _put_away()
        _in_hand.append(year)
    return _in_hand[0]


def _put_away() -> None:
    while _in_hand:
        _in_hand.pop().forget()


def complete(folder: YearFolder, store: Store, run_id: str | None) -> None:
    perform(STAGES[-1], folder, store, run_id)


def unfinished(folder: YearFolder, store: Store) -> list[Stage]:
    """The last stage is always among them, since it writes the run's record."""
    results = store.computed(folder)
    return [*(each for each in STAGES[:-1] if not results.has(each.name)), STAGES[-1]]


def _needed_by(stage: Stage) -> list[Stage]:
    needed = list(stage.after)
    for each in needed:
        needed += [earlier for earlier in each.after if earlier not in needed]
    return [each for each in STAGES if each in needed]
