"""The replication's tables, in Markdown."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import median

import polars as pl

from replication.valuing import Result

# A report may print its normal cost only as a rate.
HEADLINES = {
    "Present value of benefits": ("pvfb",),
    "Accrued liability": ("aal", "tpl"),
    "Normal cost": ("normal_cost", "normal_cost_rate"),
}
IN_VARIANTS = (
    "pvfb",
    "aal",
    "tpl",
    "aal_in_pay",
    "normal_cost",
    "normal_cost_rate",
    "pv_future_pay",
    "pv_member_contributions",
)
BY_BENEFIT = ("pvfb", "aal", "normal_cost")
NOT_VALUED = (
    "members",
    "valuation_assets",
    "single_discount_rate",
)  # they say nothing of members' values


def headline_errors(result: Result) -> dict[str, tuple[float, bool]]:
    """By title: the error, and whether it rests on a reading chosen with the answer in view."""
    errors, in_view = result.errors, result.valuation.in_view
    named = {title: [x for x in measures if x in errors] for title, measures in HEADLINES.items()}
    return {title: (errors[own[0]], own[0] in in_view) for title, own in named.items() if own}


def medians(results: Sequence[Result]) -> dict[str, float]:
    found = list(map(headline_errors, results))
    return {title: median(abs(x[title][0]) for x in found if title in x) for title in HEADLINES}


def headline(results: Sequence[Result]) -> str:
    def cells(result: Result) -> list[str]:
        own, errors = result.valuation, headline_errors(result)
        shown = {
            title: percent(error) + " †" * is_marked for title, (error, is_marked) in errors.items()
        }
        return [f"{own.title}, {own.year}", own.actuary, *(shown.get(x, "") for x in HEADLINES)]

    last = ["**Median, ignoring sign**", "", *(f"**{x:.1%}**" for x in medians(results).values())]
    return _table(["Plan", "Actuary"], list(HEADLINES), [*map(cells, results), last])


def ties(results: Sequence[Result]) -> str:
    """Amounts are in millions. A figure in bold is outside its tolerance."""
    rows = []
    for result in results:
        own = result.tie_out.filter(~pl.col("measure").is_in(NOT_VALUED))
        for x in own.iter_rows(named=True):
            error = (
                percent(x["error"]) if x["is_within_tolerance"] else f"**{percent(x['error'])}**"
            )
            who = [str(result.valuation.year)] * (len(results) > 1) + [x["segment"]]
            amounts = (_amount(x[name], x["measure"]) for name in ("published", "value"))
            allowed = f"{round(100 * x['tolerance'] / abs(x['published']), 2):g}%"
            rows.append([*who, f"`{x['measure']}`", *amounts, error, allowed])
    labels = ["Year"] * (len(results) > 1) + ["Who", "Measure"]
    return _table(labels, ["Published", "entryage", "Difference", "Tolerance"], rows)


def by_benefit(result: Result) -> str:
    lines = result.valuation.by_benefit
    measures = [x for x in BY_BENEFIT if getattr(lines[0], x) is not None]
    benefit, rows = pl.col("benefit"), []
    is_other = ~benefit.is_in([x for line in lines for x in line.benefits])
    for line in lines:
        is_own = (pl.col("status") == "active") & pl.col("decrement").is_in(line.decrements)
        ours = result.benefits.filter((is_own & is_other) | benefit.is_in(line.benefits))
        title = line.title or " and ".join(line.decrements).capitalize()
        pairs = ((getattr(line, x), float(ours[x].sum())) for x in measures)
        rows.append([title, *(_amount(x) for pair in pairs for x in pair)])
    figures = [title for x in measures for title in (f"`{x}`: published", "entryage")]
    return _table(["Active members"], figures, rows)


def variants(result: Result, found: Mapping[str, Mapping[str, float]]) -> str:
    measures = [x for x in IN_VARIANTS if all(x in errors for errors in found.values())]
    rows = {"As entered": result.errors, **found}.items()
    cells = ([name, *(percent(errors[x]) for x in measures)] for name, errors in rows)
    return _table(["Difference with one change"], [f"`{x}`" for x in measures], cells)


def percent(share: float) -> str:
    return "0.0%" if abs(share) < 0.0005 else f"{share:+.1%}".replace("-", "−")


def _amount(value: float, measure: str = "") -> str:
    if measure.endswith("_rate"):
        return f"{value:.2%}"
    return f"{value / 1e6:,.{1 + (abs(value) < 1e7)}f}".replace("-", "−")


def _table(labels: Sequence[str], figures: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = "|" + "---|" * len(labels) + "--:|" * len(figures)
    lines = [
        f"| {' | '.join(row)} |".replace("|  |", "| |") for row in ([*labels, *figures], *rows)
    ]
    return "\n".join([lines[0], rule, *lines[1:]])
