"""The optional forms that today's retirees chose, as counted or in their usual shares."""

from collections.abc import Mapping
from itertools import pairwise, product

import numpy as np
import polars as pl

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
    status, is_counted = pl.col("status"), pl.col("form") != ""
    for name, tier in basis.plan.tiers.items():
        in_tier, shared = pl.col("tier") == name, forms_by_share(tier, stated)
        is_drawn = in_tier & (status == "retired") & ~is_counted
        is_own = in_tier & status.is_in(("retired", "disabled")) & is_counted
        if shared is not None:
            census = _set(census, is_drawn, survivor_share=pl.lit(0.0))
        census = _set(census, is_own, survivor_share=pl.lit(0.0))
        edges = np.cumsum([0, *(form.share for form in shared or ())])
        drawn = (pl.col("choice").is_between(*x, closed="left") for x in pairwise(edges))
        choices = [(form, is_drawn & x) for form, x in zip(shared or (), drawn, strict=True)]
        choices += [(form, is_own & (pl.col("form") == key)) for key, form in stated.items()]
        is_plain = in_tier & (status == "retired")
        for form, chose in (
            (form, x) for form, x in choices if form.survivor_share or form.certain_years
        ):
            census, is_plain = _in_form(census, chose, form, basis, name), is_plain & ~chose
        normal = tier.first_pension("retirement")
        census = _certain(census, is_plain, normal.certain_years if normal else 0, basis)
    for key, form in ((key, form) for key, form in stated.items() if form.certain_years):
        # Any part of the term may be left.
        left = pl.duration(days=(365.25 * (1 + pl.col("luck") * (form.certain_years - 1))).round())
        ends = (status == "beneficiary") & (pl.col("form") == key)
        census = _set(census, ends, benefit_end_date=basis.valuation_date + left)
    grown = pl.col("birth_date").dt.offset_by(f"{defaults.CHILDREN_PAID_TO}y")
    is_child = (status == "beneficiary") & (grown > basis.valuation_date)
    return _set(census, is_child, benefit_end_date=pl.min_horizontal("benefit_end_date", grown))


def forms_by_share(tier: Tier, stated: Mapping[str, Form]) -> list[Form] | None:
    """None if retirees have the tier's own survivor's pension, which the valuation assumes."""
    if any(form.share for form in stated.values()):
        return list(stated.values())
    if len(stated) == 1:
        return [form.model_copy(update={"share": 1}) for form in stated.values()]
    if tier.forms:
        return list(tier.forms.values())
    normal = tier.first_pension("retirement")
    has_survivor = tier.survivor_shares.retired is not None or (normal and normal.survivor)
    return None if has_survivor else defaults.FORMS


def _certain(census: pl.DataFrame, who: pl.Expr, years: int, basis: Basis) -> pl.DataFrame:
    end = pl.col("retirement_date").dt.offset_by(f"{years}y")
    return (
        _set(census, who & (end > basis.valuation_date), certain_end_date=end) if years else census
    )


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
