"""The optional forms that today's retirees chose, as counted or in their usual shares."""

from collections.abc import Mapping
from datetime import date
from itertools import pairwise, product

import numpy as np
import polars as pl

from entryage.census.unstated import LEFT_BY
from entryage.plan.basis import Basis
from entryage.plan.census_columns import nearest_years
from entryage.plan.provisions.benefits import Form
from entryage.plan.provisions.tiers import Tier
from entryage.plan.types import Sex
from entryage.synthesis import defaults
from entryage.valuation.arithmetic.arrays import product_before
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.payments.streams import form_factor

COUPLES: tuple[tuple[Sex, Sex], ...] = (("M", "F"), ("F", "M"))


def with_forms(census: pl.DataFrame, basis: Basis, stated: Mapping[str, Form]) -> pl.DataFrame:
    """`form` is where a table counts them. `choice` and `luck` are uniform draws: for the form of
    the others, and for the spouse's survival."""
    for (name, tier), (status, decrement) in product(basis.plan.tiers.items(), LEFT_BY.items()):
        who = (pl.col("tier") == name) & (pl.col("status") == status)
        if not basis.plan.has_pension or not len(counted := {*census.filter(who)["form"]}):
            continue
        choices = [(stated[key], pl.col("form") == key) for key in sorted(counted) if key]
        if "" in counted and (shared := forms_by_share(tier, status, stated)) is not None:
            edges = pairwise(np.cumsum([0, *(form.share for form in shared)]))
            drawn = (pl.col("choice").is_between(*x, closed="left") for x in edges)
            choices += zip(shared, drawn, strict=True)
        if choices:
            census = _set(census, who, survivor_share=pl.lit(0.0))
        in_normal_form = who
        for form, chose in choices:
            if form.survivor_share or form.certain_years:
                census = _in_form(census, who & chose, form, basis, name)
                in_normal_form &= ~chose
        normal = tier.first_pension(decrement)
        census = _certain(census, in_normal_form, normal.certain_years if normal else 0, basis)
    return _with_survivors_terms(census, basis.census_date, stated)


def forms_by_share(tier: Tier, status: str, stated: Mapping[str, Form]) -> list[Form] | None:
    """None if they have the tier's own terms, which the valuation then assumes."""
    normal = tier.first_pension(LEFT_BY[status])
    has_own_terms = getattr(tier.survivor_shares, status) is not None or (
        normal is not None and bool(normal.survivor or normal.ends_when)
    )
    if any(form.share for form in stated.values()):
        forms = list(stated.values())
    elif len(stated) == 1:
        forms = [form.model_copy(update={"share": 1}) for form in stated.values()]
    else:
        forms = list(tier.forms.values()) or defaults.FORMS
    is_chosen = status == "retired" and forms is not defaults.FORMS
    return forms if is_chosen or not has_own_terms else None


def _with_survivors_terms(
    census: pl.DataFrame, today: date, stated: Mapping[str, Form]
) -> pl.DataFrame:
    is_survivor = pl.col("status") == "beneficiary"
    for key, form in ((key, form) for key, form in stated.items() if form.certain_years):
        # Any part of the term may be left.
        left = pl.duration(days=(365.25 * (1 + pl.col("luck") * (form.certain_years - 1))).round())
        census = _set(census, is_survivor & (pl.col("form") == key), benefit_end_date=today + left)
    grown = pl.col("birth_date").dt.offset_by(f"{defaults.CHILDREN_PAID_TO}y")
    end = pl.min_horizontal("benefit_end_date", grown)
    return _set(census, is_survivor & (grown > today), benefit_end_date=end)


def _certain(census: pl.DataFrame, who: pl.Expr, years: int, basis: Basis) -> pl.DataFrame:
    end = pl.col("retirement_date").dt.offset_by(f"{years}y")
    return _set(census, who & (end > basis.census_date), certain_end_date=end) if years else census


def _in_form(
    census: pl.DataFrame, chose: pl.Expr, form: Form, basis: Basis, tier: str
) -> pl.DataFrame:
    census = _certain(census, chose, form.certain_years, basis)
    # Retirees have a class only where it matters, as to their mortality.
    classes = census.filter(chose)["job_class"].unique() if form.survivor_share else ()
    for job_class, (sex, other) in product(classes, COUPLES):
        who = chose & (pl.col("sex") == sex) & pl.col("job_class").eq_missing(job_class)
        census = _joint(census, who, form, Group(basis, tier, job_class, sex, other))
    return census


def _joint(census: pl.DataFrame, chose: pl.Expr, form: Form, group: Group) -> pl.DataFrame:
    ages = np.arange(121)
    lives = Lives(group, ages, np.zeros((len(ages), 1), dtype=np.int64))
    born, today = pl.col("birth_date"), group.basis.census_date
    age, then = nearest_years(born, today), nearest_years(born, pl.col("retirement_date"))
    then = then.fill_null(age)

    spouse_alive = pl.lit(pl.Series(product_before(lives.spouse.survival.through(1)[:, 0])))
    has_spouse = chose & (pl.col("luck") < spouse_alive.gather(age) / spouse_alive.gather(then))
    columns = {"survivor_share": pl.lit(form.survivor_share)}
    if form.pop_up:
        factor = pl.lit(pl.Series(form_factor(lives, form, group.start(0.0))[:, 0]))
        columns["pop_up_benefit"] = (pl.col("annual_benefit") / factor.gather(then)).round(2)
    return _set(census, has_spouse, **columns)


def _set(census: pl.DataFrame, who: pl.Expr, **columns: pl.Expr) -> pl.DataFrame:
    changed = {name: pl.when(who).then(value).otherwise(name) for name, value in columns.items()}
    return census.with_columns(**changed)
