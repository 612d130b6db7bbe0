"""From a plan's files to its basis in one year and scenario."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from entryage.files.document import Document, read_document
from entryage.files.links import check_links
from entryage.files.mapping import Mappings
from entryage.plan.basis import Basis, as_health
from entryage.plan.checks import conflicts, rule_conflicts, year_conflicts
from entryage.plan.checks.conflict import Conflict
from entryage.plan.checks.health_conflicts import alone_conflicts, health_conflicts
from entryage.plan.definition import FORMAT, Files, LayersAlone, Plan
from entryage.plan.health_alone import HealthAlone
from entryage.plan.language.binding import with_rules
from entryage.plan.rates.table_set import load_tables
from entryage.plan.scenarios import merged, outline, read_lineage
from entryage.plan.types import HEALTH, PENSION
from entryage.plan.year import ScenarioFile, ValuationFile
from entryage.plan_years import year_beginning, year_ending
from entryage.problems import InputError, Problem, Problems, newer_format
from entryage.project import BASELINE, YearFolder

A_HEALTH_KEY = "a plan with a `health` key"
THE_BASELINE = "The census, valued as the plan defines"


def load_basis(
    plan_folder: str | Path, year: int, scenario: str = BASELINE, program: str | None = None
) -> Basis:
    """`plan.yaml`, changed by each year's `valuation.yaml` up to `year`, then by the scenario.

    The `program` is by default the pension, if the plan has one.
    """
    folder = YearFolder(Path(plan_folder), year)
    basis = basis_of(folder, scenario)
    if program == HEALTH and not basis.plan.health:
        raise InputError.of(folder.plan_file, A_HEALTH_KEY)
    if program == PENSION and not basis.plan.has_pension:
        raise InputError.of(folder.plan_file, "a plan with a pension")
    return basis.of(program or basis.program)


def basis_before_changes(folder: YearFolder) -> Basis | None:
    """For a first year: its baseline without its own `changes`, and so the plan of a year before.

    None if it has none, if they could date from any year of a gap, or if the plan is not whole
    without them.
    """
    follows_a_gap = len(folder.years_so_far) > 1 and not folder.last_year
    if follows_a_gap or not read_document(folder.valuation_file).section("changes").data:
        return None
    try:
        return basis_of(folder, has_own_changes=False)
    except InputError:
        return None


def basis_of(
    folder: YearFolder,
    scenario: str = BASELINE,
    given: Document | None = None,
    *,
    has_own_changes: bool = True,
) -> Basis:
    """That of the plan's first program. The scenario may be `given` in place of its file."""
    check_links(folder.plan_folder)
    year, problems = folder.year, Problems()
    with problems.gather():
        original = read_document(folder.plan_file, is_stored=folder.is_stored)
    if not problems:
        _refuse_later_format(original)
    with problems.gather():
        valuation_document = read_document(folder.valuation_file, is_stored=folder.is_stored)
        valuation = valuation_document.parse(ValuationFile)
    overlay = ScenarioFile(description=THE_BASELINE if folder.has_census else "No added layers")
    with problems.gather():
        if lineage := read_lineage(folder, scenario, given):
            scenario_document, overlay = merged(lineage)
    problems.raise_any()

    document = _as_changed(original, folder, has_own_changes=has_own_changes)
    if lineage:
        for each in lineage.values():
            document = document.overlaid(each.section("changes"))
            valuation_document = valuation_document.overlaid(each.section("valuation"))
        valuation = valuation_document.parse(ValuationFile)
    try:
        plan = _parsed(document, folder, valuation)
    except InputError as error:
        raise InputError([*error.problems, *_misspelled_tiers(document, original)]) from None

    for key in (x for x in ("has_census", "has_pension") if getattr(plan, x) != getattr(folder, x)):
        problems.append(document.problem((key,), "`false`, on a line of plan.yaml"))
    problems += _located(year_conflicts.of_layers(valuation.layers, plan, year), valuation_document)
    if lineage:
        for each in lineage.values():
            problems += _located(year_conflicts.of_layers(outline(each).layers, plan, year), each)
        valuation = valuation.model_copy(update={"layers": valuation.layers + overlay.layers})
    problems += _located(conflicts.of_plan(plan), document)
    beginning = year_beginning(valuation.measured_on)
    problems += _located(year_conflicts.of_fixed_rates(plan, beginning), document)
    problems += _unreached_returns(plan, document, folder, year_ending(valuation.measured_on))
    problems += _located(year_conflicts.of_valuation(valuation, plan, year), valuation_document)
    if overlay.supplied:
        found = year_conflicts.of_supplied(overlay.supplied, plan, "supplied")
        problems += _located(found, scenario_document)
    if plan.health:
        own, faults = as_health(plan, plan.health), [*health_conflicts(plan.health, plan)]
        if plan.health.funding:
            faults += conflicts.of_program(own, HEALTH)
            faults += year_conflicts.of_fixed_rates(own, beginning)
        problems += _located((replace(x, keys=(HEALTH, *x.keys)) for x in faults), document)
        if overlay.supplied_health:
            found = year_conflicts.of_supplied(overlay.supplied_health, own, "supplied_health")
            problems += _located(found, scenario_document)
    elif overlay.supplied_health:
        problems.append(scenario_document.problem(("supplied_health",), A_HEALTH_KEY))
    mappings = Mappings(plan.files, valuation.valuation_date, document)
    try:
        Problems(_located(rule_conflicts.of_names(plan), document)).raise_any()
        plan = with_rules(plan, folder.tables, mappings)
        Problems(rule_conflicts.of_rules(plan)).raise_any()
        problems += _located(rule_conflicts.of_missing_keys(plan), document)
        tables = load_tables(plan, folder.tables, mappings) if plan.has_census else {}
    except InputError as error:
        raise InputError([*problems, *error.problems]) from None
    problems.raise_any()
    supplied = overlay.supplied, overlay.supplied_health
    if plan.health and not plan.has_pension:
        plan, supplied = as_health(plan, plan.health), (supplied[0] or supplied[1], None)
    basis = Basis(plan, tables, valuation, mappings, scenario, overlay.description, *supplied)
    return replace(basis, extends=tuple(reversed(lineage))[1:], program=plan.programs[0])


def _parsed(document: Document, folder: YearFolder, valuation: ValuationFile) -> Plan:
    if folder.has_pension:
        return document.parse(Plan if folder.has_census else LayersAlone)
    stated = document.parse(HealthAlone)
    Problems(_located(alone_conflicts(stated), document)).raise_any()
    return stated.as_plan(valuation.municipal_bond_rate)


def load_mappings(folder: YearFolder) -> Mappings:
    """They can be had, and the year's files checked, even if the rest of the plan is at fault."""
    check_links(folder.plan_folder)
    original = read_document(folder.plan_file, is_stored=folder.is_stored)
    _refuse_later_format(original)
    document = _as_changed(original, folder)
    valuation = read_document(folder.valuation_file, is_stored=folder.is_stored)
    today = valuation.parse(ValuationFile).valuation_date
    return Mappings(document.only("files").parse(Files).files, today, document)


def _refuse_later_format(document: Document) -> None:
    """Nothing else in a later format is worth reporting on."""
    if (found := str(document.data.get("format"))).isdecimal() and float(found) > FORMAT:
        raise InputError([document.problem(("format",), newer_format(FORMAT), found)])


def _as_changed(
    document: Document, folder: YearFolder, *, has_own_changes: bool = True
) -> Document:
    for earlier in folder.years_so_far:
        changed = read_document(earlier.valuation_file, is_stored=folder.is_stored)
        changed.parse(ValuationFile)
        if has_own_changes or earlier != folder:
            document = document.overlaid(changed.section("changes"))
        if earlier == folder:
            document = document.overlaid(changed.section("changes_this_year"))
    return document


def _located(found: Iterable[Conflict], document: Document) -> list[Problem]:
    return [document.problem(each.keys, each.expected, each.value) for each in found]


def _unreached_returns(
    plan: Plan, document: Document, folder: YearFolder, first: int
) -> Iterator[Problem]:
    """Among this year's own. Those that an earlier year stated may now have passed."""
    if terms := plan.forecast:
        last = first + terms.years
        expected = f"a year from {first} to {last}, in which a plan year of the forecast ends"
        for year in (each for each in terms.returns if not first <= each <= last):
            problem = document.problem(("forecast", "returns", str(year)), expected, str(year))
            yield from [problem] if problem.file.is_relative_to(folder.path) else ()


def _misspelled_tiers(document: Document, original: Document) -> Iterator[Problem]:
    """A change to a misspelled tier would otherwise be reported as a new one, with gaps."""
    tiers, known = (each.data.get("tiers") for each in (document, original))
    if isinstance(tiers, dict) and isinstance(known, dict):
        for name in tiers.keys() - known.keys():
            is_partial = isinstance(tiers[name], dict) and "retirement" not in tiers[name]
            for nearest in get_close_matches(name, known, n=1) if is_partial else ():
                yield document.problem(("tiers", name), f"{nearest}, or a whole new tier", name)
