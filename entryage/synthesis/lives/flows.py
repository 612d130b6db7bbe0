"""Splitting a plan-wide reconciliation among groups, so that each group's counts also hold."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy.optimize import Bounds, LinearConstraint, milp

from entryage.census.standing import STANDINGS
from entryage.problems import Problem, Problems
from entryage.synthesis.published.figures import Cell, Figure, codes_of, figure
from entryage.synthesis.published.source import PublishedTables
from entryage.synthesis.raking import deal
from entryage.valuation.arithmetic.arrays import Array

RAKING_ROUNDS = 200
Key = tuple[int, str, str | None, str]  # year, tier (empty for the whole plan), employer, status
Counts = Counter[Key]


@dataclass(frozen=True)
class Path:
    """People of one group who went from one status to another. None is outside the census."""

    tier: str
    employer: str | None
    before: str | None
    after: str | None
    reason: str | None = None


def paths_of(roster: pl.DataFrame) -> dict[Path, int]:
    """With no flows, everyone has only this year's status."""
    groups = roster.group_by("tier", "employer", "status", maintain_order=True).len().rows()
    return {Path(tier, employer or None, None, status): n for tier, employer, status, n in groups}


def closing_counts(paths: dict[Path, int], source: PublishedTables) -> list[Figure]:
    counts, place = Counter[Cell](), Problem(source.folder / "flows.csv", "")
    for path, members in paths.items():
        codes = codes_of(status=path.after, tier=path.tier, employer=path.employer)
        counts[Cell(source.year, codes)] += members
    return [figure(x, "members", n, place) for x, n in counts.items() if x.statuses]


def _published_counts(source: PublishedTables) -> Counts:
    """Of one status at a time: by tier and employer, or failing that, for the whole plan."""
    plan, counts = source.basis.plan, Counter[Key]()
    only = {"tier": list(plan.tiers), "employer": plan.employers or [""]}
    for each in reversed([x for x in source.of("members") if not x.cell.bands]):
        cell = each.cell
        tiers, employers = (cell.of(name) or codes for name, codes in only.items())
        if len(cell.statuses) == 1 and dict(cell.codes).keys() <= {"status", *only}:
            if len(tiers) == len(employers) == 1:
                counts[cell.year, tiers[0], employers[0] or None, cell.statuses[0]] = int(
                    each.value
                )
            elif len(cell.codes) == 1:
                counts[cell.year, "", None, cell.statuses[0]] = int(each.value)
    split = {(year, status) for year, tier, _, status in counts if tier}
    if any((year, "active") not in split for year in source.years):
        expected = "tables that count each year's active members by tier, and by any employer"
        raise source.error("flows.csv", expected)
    kept = (key for key in reversed(counts) if key[1] or (key[0], key[3]) not in split)
    return Counter({key: counts[key] for key in kept})


def paths_through(
    flows: pl.DataFrame, source: PublishedTables, random: np.random.Generator
) -> dict[Path, int]:
    """How many people took each path, including those who stayed as they were."""
    counts = _published_counts(source)
    groups = list(dict.fromkeys(key[1:3] for key in counts if key[1]))
    sizes = _by_group(counts, groups, source.year)
    _refuse_unbalanced(flows, counts, source)
    statuses = list(dict.fromkeys(key[3] for key in counts))
    options = [Path(*group, status, status) for group in groups for status in statuses]
    totals: list[tuple[list[int], int]] = []  # positions in `options`, and what they add up to
    flows = flows.select("from_status", "to_status", "reason", "members", "tier")
    for before, after, reason, members, tier in flows.iter_rows():
        allowed = [Path(*g, before, after, reason) for g in groups if tier in (None, g[0])]
        totals.append((list(range(len(options), len(options) + len(allowed))), members))
        options += allowed
    ends: dict[Key, list[int]] = {key: [] for key in counts}
    for position, path in enumerate(options):
        for year, status in ((source.year - 1, path.before), (source.year, path.after)):
            if status:
                whole_plan, own = (year, "", None, status), (year, path.tier, path.employer, status)
                ends.setdefault(whole_plan if whole_plan in counts else own, []).append(position)
    totals += [(positions, counts[key]) for key, positions in ends.items()]

    expected = _expected(options, totals, sizes, source.year)
    solution = _nearest_whole(expected, totals, random)
    if solution is None:
        raise source.error("flows.csv", "flows that lead from each tier's counts to this year's")
    result = Counter[Path]()
    for path, members in zip(options, solution, strict=True):
        result[path] += members
    return +result


def _refuse_unbalanced(flows: pl.DataFrame, counts: Counts, source: PublishedTables) -> None:
    problems = Problems()
    for status in STANDINGS:
        then, now = (
            sum(n for key, n in counts.items() if key[::3] == (x, status)) for x in source.years
        )
        came, went = (
            int(flows.filter(pl.col(x) == status)["members"].sum())
            for x in ("to_status", "from_status")
        )
        if then + came - went != now:
            found = f"{came:,} come and {went:,} go"
            expected = f"flows that take {status} from {then:,} to {now:,}, but {found}"
            problems += source.error("flows.csv", expected).problems
    problems.raise_any()


def _by_group(counts: Counts, groups: list[tuple[str, str | None]], year: int) -> Counts:
    """Counts for the whole plan are shared out in proportion to active members."""
    sizes = Counter({key: members for key, members in counts.items() if key[1]})
    actives = np.array([counts[year, *group, "active"] + 1e-9 for group in groups])
    for (when, tier, _, status), members in counts.items():
        if not tier:
            for group, size in zip(groups, np.bincount(deal(actives, members)), strict=False):
                sizes[when, *group, status] += int(size)
    return sizes


def _expected(
    options: list[Path],
    totals: list[tuple[list[int], int]],
    counts: Counts,
    year: int,
) -> Array:
    """Flows in proportion to the size of each group, raked towards the totals."""
    expected = np.zeros(len(options))
    for position, path in enumerate(options):
        group = (path.tier, path.employer)
        size = counts[year - 1, *group, path.before] if path.before else 0
        size = size or counts[year, *group, path.after or ""]
        expected[position] = size * (1 if path.before == path.after else 0.05)
    for _ in range(RAKING_ROUNDS):
        for positions, total in totals:
            expected[positions] *= total / (expected[positions].sum() or 1)
    return expected


def _nearest_whole(
    expected: Array, totals: list[tuple[list[int], int]], random: np.random.Generator
) -> list[int] | None:
    """Whole counts that meet every total, with the least weighted distance from `expected`."""
    size = len(expected)
    sums = np.zeros((len(totals), 2 * size))
    for row, (positions, _) in enumerate(totals):
        sums[row, positions] = 1
    targets = [total for _, total in totals]
    # The second half of the unknowns are the distances. Jitter leaves a single best answer.
    cost = random.uniform(1, 1.01, size) / np.sqrt(expected + 1)
    identity = np.eye(size)
    result = milp(
        np.concatenate([np.zeros(size), cost]),
        constraints=[
            LinearConstraint(sums, targets, targets),
            LinearConstraint(np.hstack([identity, identity]), lb=expected),
            LinearConstraint(np.hstack([identity, -identity]), ub=expected),
        ],
        integrality=np.repeat([1, 0], size),
        bounds=Bounds(0, np.inf),
        options={"mip_rel_gap": 0},
    )
    return None if result.x is None else [round(count) for count in result.x[:size]]
