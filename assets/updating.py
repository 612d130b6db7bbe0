"""Bringing a plan's years up to date in order, and then the warehouse."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from assets import intake
from assets.adoption import adopt
from assets.formats import Entry
from assets.preflight import preflight
from assets.publication import entries_for, is_published, record_publication, shown
from assets.stage import StageFailedError
from assets.stages import complete
from assets.store import Store, progress
from assets.warehouse import build_warehouse
from entryage.problems import InputError, printable
from entryage.project import YearFolder


def years_due(store: Store, plan: str, wanted: Iterable[YearFolder]) -> list[YearFolder]:
    """Those wanted, those in the warehouse or adopted, and the earlier years that they need."""
    published = {entry.year for entry in store.manifest.entries if entry.plan == plan}
    due = set(wanted)
    years = store.project.years(plan)
    for folder in reversed(years):
        is_needed = any(later.last_year == folder for later in due)
        is_shown = folder.year in published and not folder.is_awaited
        if is_needed or is_shown or store.adoptions(folder):
            due.add(folder)
    return [folder for folder in years if folder in due]


def bring_up_to_date(
    store: Store,
    years: Sequence[YearFolder],
    value: Callable[[YearFolder], None],
    restating: Collection[YearFolder] = (),
    *,
    force: bool = False,
) -> list[str]:
    """Checks the inputs, then values what is not current. Returns warnings.

    An adopted year is valued again only to compare with, so a fault in it stops nothing.
    """
    frozen = [year for year in years if store.adopted(year) and year not in restating]
    stale = [year for year in years if force or not store.is_current(year)]
    warnings = []
    with _checked([year for year in stale if year not in frozen], store):
        for year in years:
            try:
                if force or not store.is_current(year):
                    value(year)
            except (InputError, StageFailedError) as error:
                if year not in frozen:
                    raise
                warnings.append(
                    f"{year} keeps its adopted figures, but cannot be valued now: {error}"
                )
            if year in restating and store.adopted(year) and not store.is_as_adopted(year):
                adopt(year, store)
                progress.info("%s: restated", year)
    return warnings


@contextmanager
def _checked(years: Sequence[YearFolder], store: Store) -> Iterator[None]:
    """Meanwhile, stages in this process need not read their censuses again."""
    places = {year: store.computed(year).path for year in years}
    findings = preflight(years, store)
    for note in findings.notes:
        progress.warning("Note: %s", printable(note))
    findings.problems.raise_any()
    for year in list(findings.intakes):
        if store.computed(year).path == places[year]:  # no file changed as it was read
            intake.checked[places[year]] = findings.intakes.pop(year)
    try:
        yield
    finally:
        for place in places.values():
            intake.checked.pop(place, None)


def publish(
    store: Store, plans: Sequence[str] | None, run_id: str | None, *, force: bool = True
) -> tuple[list[Entry], list[str]]:
    """Returns what the warehouse now shows, and why any of `plans` kept its last results."""
    ready, faults = {}, []
    for plan in store.project.plans if plans is None else plans:
        try:
            years = years_due(store, plan, filter(store.is_current, store.project.years(plan)))
            bring_up_to_date(store, years, lambda year: complete(year, store, run_id))
            ready[plan] = years
        except (InputError, StageFailedError) as error:
            faults += str(error).splitlines()
    entries = entries_for(store, ready)
    if force or not is_published(store, entries):
        build_warehouse(store.project.warehouse, [shown(store, each) for each in entries])
        record_publication(store, entries)
        progress.info("warehouse")
    return entries, faults
