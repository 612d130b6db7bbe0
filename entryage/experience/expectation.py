"""Last year's members as the assumptions would have them a year on, had each of them stayed."""

from datetime import date, timedelta

import polars as pl

from entryage.census.deferred import deferred_terms
from entryage.census.standing import is_accruing, standing, with_one_time_increase
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, TYPES, nearest_years
from entryage.plan.definition import Plan, complete
from entryage.valuation.first_year import first_year, next_balance

status = pl.col("status")

# The valuation takes these balances to be paid at once, so they are followed apart.
refund_due = pl.when(status == "refund_due").then("account_balance").fill_null(0)
held = pl.when(status != "drop").then("drop_balance").fill_null(0) + refund_due
WITHOUT_HELD = {
    "drop_balance": pl.when(status == "drop").then("drop_balance"),
    "account_balance": pl.when(status == "refund_due").then(0.0).otherwise("account_balance"),
}


def expectations(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """The census, with what is expected of each member. `basis` is the one it was valued on."""
    today, census = (
        basis.valuation_date,
        complete(census, basis.plan).hstack(census.select("aal", "normal_cost")),
    )
    own = census.with_columns(**WITHOUT_HELD)
    wait, age = (
        pl.lit(deferred_terms(census, basis)["wait"]),
        nearest_years(pl.col("birth_date"), today),
    )
    years_to_end = nearest_years(pl.lit(today), pl.col("benefit_end_date"))
    has_term = (years_to_end > 0).fill_null(True)
    in_force = pl.when(has_term).then("annual_benefit").otherwise("later_benefit")
    expected = with_one_time_increase(own, basis).hstack(first_year(own, basis))
    declared = list(basis.plan.own_columns)  # kept apart, since their names could be any of ours
    return (
        expected.with_columns(pl.struct("member_id", *declared).alias("declared"))
        .drop(declared)
        .with_columns(
            held=census.select(held).to_series(),
            was=standing,
            age=age,
            wait=wait,
            years_to_end=years_to_end,
            pension_due=pl.when(status.is_in(IN_PAY) | (wait <= 0)).then(in_force).fill_null(0),
        )
    )


def a_year_on(expected: pl.DataFrame, plan: Plan, then: date) -> pl.DataFrame:
    """A census, dated `then`. A deferred pension that was due has had its first increase."""
    benefit, account = pl.col("annual_benefit"), pl.col("account_balance")
    is_raised = ((pl.col("pension_due") > 0) | (status == "drop")) & (benefit > 0)
    raised = pl.when(is_raised).then(pl.col("next_benefit") / benefit).otherwise(1.0)
    # A pensioner's is what a cash refund has still to pay.
    balance = (
        pl.when(status.is_in(IN_PAY)).then((account - benefit).clip(0)).otherwise("next_account")
    )
    declared = {name: pl.col("declared").struct.field(name) for name in plan.own_columns}
    for name in plan.accounts:
        is_credited = (status == "active") & declared[name].is_not_null()
        declared[name] = pl.when(is_credited).then(next_balance(name)).otherwise(declared[name])
    # A deferred member's stated date is passed over once it is behind, but the pension stays due.
    is_due = pl.col("wait") <= 1
    starts = pl.when(is_due).then(then + timedelta(days=1)).otherwise("retirement_date")
    return expected.with_columns(
        pl.col("annual_benefit", "pop_up_benefit", "later_benefit") * raised,
        retirement_date=starts,
        service=pl.col("service") + is_accruing(plan),
        annual_pay=pl.col("annual_pay") * (1 + pl.col("pay_increase")),
        account_balance=pl.when(account.is_not_null() & (status != "drop")).then(balance),
        drop_balance=pl.when(status == "drop").then("next_account"),
    ).select(*TYPES, **declared)
