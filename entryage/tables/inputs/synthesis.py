"""The published tables whose columns are fixed. Those as printed have none."""

from entryage.census.standing import STANDINGS
from entryage.plan.census_columns import EXIT_REASONS, IN_PAY
from entryage.tables.columns import dollars, label, people, years
from entryage.tables.table import Model

GRIDDED = [status for status in STANDINGS if status != "refund_due"]


class _Group(Model):
    tier: str = label("One of the plan's tiers; empty for all.", nullable=True)
    employer: str = label("One of the plan's employers; empty for all.", nullable=True)


class _AgeBand(Model):
    age_from: float = years("The band's least age; empty if open.", ge=0, le=110, nullable=True)
    age_below: float = years("The age at which the next band begins.", gt=0, le=120, nullable=True)


class GroupsFile(_Group):
    """Counts and averages by tier, employer and status."""

    year: int = label("The folder's year, or with `flows.csv` the year before.")
    status: str = label("Use `drop` only if the report counts it apart from `active`.", STANDINGS)
    members: int = people("How many.", ge=0, le=10_000_000)
    average_age: float = years("On the valuation date.", gt=0, le=105, nullable=True)
    average_service: float = years("Of active members.", ge=0, le=60, nullable=True)
    payroll: float = dollars("Of active members.", gt=0, nullable=True)
    account_balances: float = dollars("Contributions with interest.", ge=0, nullable=True)
    vested_members: int = people("Active members who have earned a pension.", ge=0, nullable=True)
    average_monthly_benefit: float = dollars("Of those with a pension.", gt=0, nullable=True)
    average_retirement_age: float = years("Of pensioners.", gt=0, le=100, nullable=True)

    one_row_per = ["year", "tier", "employer", "status"]


class GridFile(_AgeBand, _Group):
    """This year's people by age and years: of service if active or deferred, else in the status."""

    status: str = label("Whom the cell counts.", GRIDDED)
    years_from: float = years("The band's least years.", ge=0, le=60)
    years_below: float = years("Where the next band begins.", gt=0, le=80, nullable=True)
    members: int = people("How many.", ge=0)
    average_pay: float = dollars("Of those who are working.", gt=0, nullable=True)
    average_benefit: float = dollars("A year, of those with a pension.", gt=0, nullable=True)

    one_row_per = ["status", "tier", "employer", "age_from", "years_from"]


class AgeBandsFile(_AgeBand):
    """Pensioners of all tiers by age, which shapes their ages and benefits."""

    year: int = label("The year that the bands describe.")
    status: str = label("The kind of pension.", ("deferred", *IN_PAY))
    members: int = people("How many.", ge=0)
    average_monthly_benefit: float = dollars("Of the band.", gt=0, nullable=True)

    one_row_per = ["year", "status", "age_from"]


class FlowsFile(Model):
    """The membership reconciliation. With it, last year's census is synthesized too."""

    from_status: str = label("Empty for newcomers.", STANDINGS, nullable=True)
    to_status: str = label("Empty for those who left.", STANDINGS, nullable=True)
    reason: str = label("Why they left.", EXIT_REASONS, nullable=True)
    members: int = people("How many.", ge=0)
    tier: str = label("Given if they are all of one tier.", nullable=True)
