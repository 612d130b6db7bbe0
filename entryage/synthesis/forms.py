"""The optional forms that today's retirees chose, in the shares that the plan assumes."""

from itertools import product

import numpy as np
import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import nearest_years
from entryage.plan.provisions.benefits import Form
from entryage.plan.types import Sex
from entryage.valuation.arithmetic.arrays import product_before
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.payments.streams import form_factor

COUPLES: tuple[tuple[Sex, Sex], ...] = (("M", "F"), ("F", "M"))


def with_forms(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """`choice` and `luck` are uniform draws: for the form, and for the spouse's survival."""
    for name, tier in basis.plan.tiers.items():
        is_retiree = (pl.col("status") == "retired") & (pl.col("tier") == name)
        if tier.forms:
            census = _set(census, is_retiree, survivor_share=pl.lit(0.0))
        edges = np.cumsum([0, *(form.share for form in tier.forms.values())])
        for form, low, high in zip(tier.forms.values(), edges, edges[1:], strict=False):
            chose = is_retiree & pl.col("choice").is_between(low, high, closed="left")
            if form.certain_years:
                end = pl.col("retirement_date").dt.offset_by(f"{form.certain_years}y")
                census = _set(census, chose & (end > basis.valuation_date), certain_end_date=end)
            # Retirees have a class only where it matters, as to their mortality.
            classes = census.filter(chose)["job_class"].unique() if form.survivor_share else ()
            for job_class, (sex, other) in product(classes, COUPLES):
                who = chose & (pl.col("sex") == sex) & pl.col("job_class").eq_missing(job_class)
                census = _joint(census, who, form, Group(basis, name, job_class, sex, other))
    return census


def _joint(census: pl.DataFrame, chose: pl.Expr, form: Form, group: Group) -> pl.DataFrame:
    ages = np.arange(121)
    lives = Lives(group, ages, np.zeros((len(ages), 1), dtype=np.int64))
    born, today = pl.col("birth_date"), group.basis.valuation_date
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
