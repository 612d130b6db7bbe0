"""Screening a census against last year's, and against itself, as an actuary does."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from entryage.census.filling import ANNUALIZED
from entryage.census.identity import as_supplied, unpadded
from entryage.census.reading import PERSON, Extract, LastYear
from entryage.census.reconciliation import DATA_ADJUSTMENT, member_movements
from entryage.plan.census_columns import IN_PAY, IN_SERVICE, TYPES
from entryage.plan.policy.screening import Screening

QUESTIONS = {
    "vanished": "In last year's census, but in neither this one nor the exits. What happened?",
    "status": "No usual event leads from last year's status to this one. Which is right?",
    "birth_date": "The birth date has changed. Which is right?",
    "sex": "The sex has changed. Which is right?",
    "tier": "The tier has changed. Which is right?",
    "service": "Service moved by other than a year. Was there leave, a transfer or an error?",
    "pay": "Pay has jumped or fallen. Is it right?",
    "benefit": "The pension has jumped or fallen. Is it right?",
    "balance": "The account has fallen, or risen by more than a year can add. Is it right?",
    "new_pension": "The new pension is out of line with last year's pay or pension. Is it right?",
    "amount": "Pay or a pension is too small for a year's. Is it right?",
    "two_records": "This seems to be the same person as another record. Are both owed?",
    "century": "A child is to be paid for life. Is the person 100 years older?",
}
ANSWERS = ("yes", "no")
COLUMNS = dict.fromkeys(("member_id", "status", "question", "last_value", "value"), pl.String())
FIXED = ("birth_date", "sex", "tier")  # any change in these is a question
COMPARED = (*FIXED, "service", "annual_pay", "annual_benefit", "account_balance")
LEAST_A_YEAR = 200  # dollars. Less is an hourly rate, or a stand-in for no value.
LONGEST_NEW_SERVICE = 2  # years; a hire may be reported a year late
WIDEST_NEW_PENSION = 1.5  # times last year's pay or pension
MOST_INTEREST = 0.25
MOST_COPIES = 3  # more are a cohort that stands for many people
NOBODY = r"^(0*|9+|123456789)$"  # what offices enter for an unknown Social Security number

status, was = pl.col("status"), pl.col("last_status")


@dataclass(frozen=True)
class Doubt:
    records: int  # in this census, or vanished from the last
    in_doubt: int
    max_in_doubt: float

    @property
    def share_in_doubt(self) -> float:
        return self.in_doubt / self.records

    @property
    def is_too_great(self) -> bool:
        return self.share_in_doubt > self.max_in_doubt


def questions(
    this: Extract, exits: pl.DataFrame, last: LastYear | None, screening: Screening, years: float
) -> pl.DataFrame:
    """It is so many `years` since the last census."""
    census = this.table.frame
    statuses = census.select("member_id", "status")
    pension = pl.when(status.is_in(IN_PAY)).then("annual_benefit")
    yearly = pl.when(status == "active").then("annual_pay").otherwise(pension)
    found = [
        _asked(_two_records(census), "two_records", None, pl.col("other")),
        _asked(census.filter(yearly < LEAST_A_YEAR), "amount", None, yearly),
        _asked(this.centuries.join(statuses, "member_id"), "century", None, pl.col("value")),
    ]
    if last:
        movements = member_movements(last.census, census, exits)
        found += _unexplained(movements.filter(movement=DATA_ADJUSTMENT))
        hired = census.join(movements.filter(movement="new_member"), "member_id", "semi")
        seasoned = hired.filter(
            status == "active", pl.col("service") > LONGEST_NEW_SERVICE + years - 1
        )
        found.append(_asked(seasoned, "service", None, pl.col("service")))
        # An ID that outlasts its exit, or passes to a survivor, has begun a new record.
        renewed = movements.filter(pl.col("movement").is_in(("survivor", "death", "refund")))
        then = _as_reported(last.census, last.filled).join(renewed, "member_id", "anti")
        then = then.select("member_id", pl.exclude("member_id").name.prefix("last_"))
        both = _as_reported(census, this.filled).join(then, "member_id")
        found += _changes(both, screening, years)
    order = pl.col("question").replace_strict(list(QUESTIONS), range(len(QUESTIONS)))
    rows = pl.concat([pl.DataFrame(schema=COLUMNS), *found])
    return rows.unique(["member_id", "question"], keep="first").sort(order, "member_id")


def doubt(
    census: pl.DataFrame, asked: pl.DataFrame, filled: pl.DataFrame, screening: Screening
) -> Doubt:
    """A record is in doubt if it has a filled value, or a question that nobody has confirmed."""
    guessed = filled.filter(pl.col("method") != ANNUALIZED)["member_id"]
    doubtful = pl.concat([asked.filter(~pl.col("is_confirmed"))["member_id"], guessed])
    records = len(census) + len(asked.filter(question="vanished"))
    return Doubt(records, doubtful.n_unique(), screening.max_in_doubt)


def _asked(rows: pl.DataFrame, question: str, then: pl.Expr | None, now: pl.Expr) -> pl.DataFrame:
    def text(value: pl.Expr | None) -> pl.Expr:
        return (pl.lit(None) if value is None else value).cast(pl.String).str.strip_suffix(".0")

    values = {"last_value": text(then), "value": text(now)}
    return rows.select("member_id", "status", question=pl.lit(question), **values)


def _unexplained(movements: pl.DataFrame) -> Iterator[pl.DataFrame]:
    then, now = pl.col("from_status"), pl.col("to_status")
    rows = movements.with_columns(status=pl.coalesce(now, then).replace("after_drop", "active"))
    yield _asked(rows.filter(now.is_null()), "vanished", then, now)
    yield _asked(rows.filter(now.is_not_null()), "status", then, now)


def _as_reported(census: pl.DataFrame, filled: pl.DataFrame) -> pl.DataFrame:
    """A value that replaces a filled one is no change."""
    guessed = filled.filter(pl.col("method") != ANNUALIZED)

    def reported(name: str) -> pl.Expr:
        ids = guessed.filter(column_name=name)["member_id"]
        return pl.when(~pl.col("member_id").is_in(ids.implode())).then(name)

    others = ("member_id", "status", "pop_up_benefit", "later_benefit", "drop_exit_date")
    return census.select(*others, *map(reported, COMPARED))


def _changes(both: pl.DataFrame, screening: Screening, years: float) -> Iterator[pl.DataFrame]:
    def pair(name: str) -> tuple[pl.Expr, pl.Expr]:
        return pl.col(f"last_{name}"), pl.col(name)

    def jumps(name: str, fall: float, rise: float) -> pl.Expr:
        then, now = pair(name)
        return ~now.is_between(
            then * (1 - fall) - 0.005, then * (1 + rise) ** max(years, 1) + 0.005
        )

    for name in FIXED:
        then, now = pair(name)
        yield _asked(both.filter(then != now), name, then, now)

    # Service stands still in most DROPs, and after one.
    then, now = pair("service")
    moved, slack = now - then, screening.service_tolerance + 1e-9
    is_accruing = (was == "active") & (status == "active") & pl.col("drop_exit_date").is_null()
    is_odd = ~moved.is_between(pl.when(is_accruing).then(years).otherwise(0) - slack, years + slack)
    has_stayed = was.is_in(IN_SERVICE) & status.is_in(IN_SERVICE)
    is_kept = (status.is_in(IN_SERVICE) | (status == was)) & pl.col("drop_exit_date").is_null()
    yield _asked(both.filter(is_odd, is_kept), "service", then, now)

    has_jumped = jumps("annual_pay", screening.pay_fall, screening.pay_rise)
    yield _asked(both.filter(has_stayed, has_jumped), "pay", *pair("annual_pay"))

    then, now = pair("annual_benefit")
    popped_up = now.is_between(then, pl.col("last_pop_up_benefit") * (1 + screening.benefit_rise))
    has_jumped = jumps("annual_benefit", screening.benefit_fall, screening.benefit_rise)
    later, still_later = pair("later_benefit")
    bounds = later * (1 - screening.benefit_fall) - 0.005, later * (1 + screening.benefit_rise)
    stepped = still_later.is_null() & now.is_between(*bounds)
    is_odd = has_jumped & ~(popped_up | stepped).fill_null(False)
    yield _asked(both.filter(was == status, is_odd), "benefit", then, now)

    was_waiting = was.is_in((*IN_SERVICE, "deferred"))
    has_started = was_waiting & status.is_in(("retired", "disabled", "drop"))
    expected = pl.max_horizontal("last_annual_pay", then)
    is_odd = now > WIDEST_NEW_PENSION * expected
    yield _asked(both.filter(was != status, has_started, is_odd), "new_pension", expected, now)

    then, now = pair("account_balance")
    most = then * (1 + MOST_INTEREST) + pl.col("last_annual_pay").fill_null(0) / 2
    is_odd = ~now.is_between(then - 0.005, most + 0.005)
    yield _asked(both.filter(was == status, is_odd), "balance", then, now)


def _two_records(census: pl.DataFrame) -> pl.DataFrame:
    """Each with the ID of an `other`. A member may be a survivor too, and of several people."""
    digits = pl.col(PERSON).str.to_lowercase().str.replace_all(r"[\W_]", "")
    person = pl.when(~digits.str.contains(NOBODY)).then(digits.str.strip_chars_start("0"))
    records = census.with_columns(person, number=unpadded(as_supplied))
    members = records.filter(status != "beneficiary")
    # Strangers on a flat amount can share a birth date, so a copy's details must be its own.
    details = [name for name in TYPES if name not in ("member_id", "birth_date")]
    repeated = records.filter(records.select(details).is_duplicated())
    is_copy = (pl.col("birth_date").n_unique() == 1) & (pl.len() <= MOST_COPIES)
    distinctive = repeated.filter(is_copy.over(details))
    signs = (
        (members, ["number", "birth_date"]),
        (members.drop_nulls(PERSON), [PERSON]),
        (distinctive, [*details, PERSON]),
    )
    return pl.concat(_twins(rows, keys) for rows, keys in signs)


def _twins(records: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    own = pl.col("member_id")
    first, last = own.min().over(keys), own.max().over(keys)
    twins = records.filter(records.select(keys).is_duplicated())
    return twins.select(own, status, other=pl.when(own == first).then(last).otherwise(first))
