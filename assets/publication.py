"""Choosing the results that the warehouse shows, and switching to them in one step."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from assets.adoption import describe_differences, scenarios_of
from assets.atomic import logs_of, remove
from assets.formats import Entry, Manifest
from assets.results import Results
from assets.sources import code_hash
from assets.store import Store
from entryage.problems import InputError
from entryage.project import YearFolder, visible, years_of

Ready = Mapping[str, Sequence[YearFolder]]  # the plans that are up to date, and their years


@dataclass(frozen=True)
class Shown:
    """One year in the warehouse."""

    results: Results
    recomputed: Results | None  # for an adopted year whose sources have changed

    def results_of(self, scenario: str) -> Results:
        """A scenario that was added after a year's adoption is among its recomputed results."""
        is_added = self.recomputed and scenario not in scenarios_of(self.results)
        return self.recomputed if self.recomputed and is_added else self.results


def entries_for(store: Store, ready: Ready) -> list[Entry]:
    """Other plans stay as they were. An adopted year stays even if its folder has gone."""
    plans = store.project.plans
    entries = {
        (entry.plan, entry.year): entry
        for entry in store.manifest.entries
        if entry.plan in plans and entry.plan not in ready
    }
    for plan in visible(store.project.adopted):
        for year in years_of(plan) if plan.name in ready or plan.name not in plans else ():
            if store.adoptions(folder := store.project.year(plan.name, year)):
                entries[plan.name, year] = _entry(store, folder)
    for years in ready.values():
        entries |= {(folder.plan, folder.year): _entry(store, folder) for folder in years}
    # Someone may have deleted another plan's results.
    return [entries[key] for key in sorted(entries) if shown(store, entries[key]).results.is_whole]


def _entry(store: Store, folder: YearFolder) -> Entry:
    def place(results: Results) -> str:
        return results.path.relative_to(store.project.root).as_posix()

    entry = Entry(plan=folder.plan, year=folder.year, results=place(store.in_force(folder)))
    has_changed = store.adopted(folder) and not store.is_as_adopted(folder)
    if has_changed and (now := store.computed(folder)).is_whole:
        entry.recomputed = place(now)
    return entry


def shown(store: Store, entry: Entry) -> Shown:
    def at(place: str) -> Results:
        return Results(entry.plan, entry.year, store.project.root / place)

    recomputed = at(entry.recomputed) if entry.recomputed else None
    return Shown(at(entry.results), recomputed if recomputed and recomputed.is_whole else None)


def warnings_of(store: Store, year: Shown) -> list[str]:
    results = year.results
    folder = store.project.year(results.plan, results.year)
    warnings = [f"{folder} {line}" for line in results.warnings]
    if not folder.path.is_dir():
        warnings.append(f"{folder} has no folder, but stays in the warehouse since it is adopted")
    return warnings + (describe_differences(results, year.recomputed) if year.recomputed else [])


def is_plan_published(store: Store, plan: str, years: Sequence[YearFolder]) -> bool:
    """Whether the warehouse shows just these years of the plan, from their files as they are."""
    is_valued = all(store.in_force(folder).is_whole for folder in years)
    return is_valued and entries_for(store, {plan: years}) == store.manifest.entries


def is_published(store: Store, entries: list[Entry]) -> bool:
    """A log beside the warehouse holds someone's edits to it."""
    file = store.project.warehouse
    return file.exists() and not logs_of(file) and store.manifest == _manifest(store, entries)


def record_publication(store: Store, entries: list[Entry]) -> None:
    """Once the new warehouse is in place. Only then are the results behind the old one removed."""
    _manifest(store, entries).save(store.manifest_file)
    for path in list(_superseded(store, entries)):
        remove(path)
    for folder in (*store.folder.glob("*/*/"), *store.folder.glob("*/")):
        with suppress(OSError):  # it is not empty
            folder.rmdir()


def _manifest(store: Store, entries: list[Entry]) -> Manifest:
    built = store.project.warehouse.stat()
    return Manifest(entries=entries, warehouse=f"{built.st_size} {built.st_mtime_ns} {code_hash()}")


def _superseded(store: Store, entries: list[Entry]) -> Iterator[Path]:
    """Work on a year's present files is kept, whether or not it is finished."""
    root = store.project.root
    kept = {root / place for each in entries for place in (each.results, each.recomputed) if place}
    for folder in store.project.all_years:
        with suppress(InputError, OSError):  # one plan's faults are not another's
            kept.add(store.computed(folder).path)
    return (path for path in store.folder.glob("*/*/*") if path not in kept)
