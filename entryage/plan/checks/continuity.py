"""Whether one year can take over another's ledger."""

from collections.abc import Callable, Sequence

from entryage.plan.basis import Basis
from entryage.problems import Problem
from entryage.project import YearFolder

DAYS_IN_A_YEAR = range(358, 373)  # with room for plans whose year ends with a pay period
HALF_A_YEAR = 183


def continuity_problems(
    folder: YearFolder, bases: Sequence[Basis], last: Callable[[Basis], Basis] | None
) -> list[Problem]:
    """`last` gives the basis that each continues from: as it was valued, if it has been."""
    is_unfunded = len(folder.years_so_far) == 1 and all(not x.plan.has_trust for x in bases)
    if folder.opening.is_dir() or not (last or (folder.has_census and not is_unfunded)):
        return []
    if last is None:
        expected = (
            f"the year {folder.year - 1} to continue from, or else this folder, with the layers "
            "brought in (leave it empty if there are none)"
        )
        return [Problem(folder.opening, expected)]

    problems = []
    for basis in bases:
        prior = last(basis)
        if (basis.valuation_date - prior.valuation_date).days not in DAYS_IN_A_YEAR:
            expected = f"a date one year after {prior.valuation_date}"
            found = str(basis.valuation_date)
            key = "measurement_date" if basis.valuation.measurement_date else "valuation_date"
            problems.append(Problem(folder.valuation_file, expected, found, None, key))
        elif 0 != (basis.census_date - prior.census_date).days < HALF_A_YEAR:
            expected = f"last year's, {prior.census_date}, or a date at least half a year later"
            found = str(basis.census_date)
            problems.append(Problem(folder.valuation_file, expected, found, None, "valuation_date"))
        if prior.plan.has_trust > basis.plan.has_trust:
            problems.append(Problem(folder.opening, "this folder, for a plan that ends its trust"))
        for name, column in basis.plan.census_columns.items():
            if (was := prior.plan.census_columns.get(name, column).type) != column.type:
                expected = f"{name} to be a {was} column as it was last year, or to have a new name"
                problems.append(Problem(folder.valuation_file, expected, column="changes"))
        for program in set(prior.programs) & set(basis.programs):
            then, now = (each.of(program).plan.funding.cost_groups for each in (prior, basis))
            for name in then.keys() - now.keys():
                expected = f"last year's cost group {name}, or its layers reassigned in opening/"
                problems.append(Problem(folder.valuation_file, expected, column="changes"))
    return problems
