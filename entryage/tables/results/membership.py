"""Results about members: the census, its summaries and its reconciliation."""

from entryage.census.reconciliation import LINES, MOVEMENTS
from entryage.census.standing import STANDINGS
from entryage.plan.census_columns import EXIT_REASONS
from entryage.tables.columns import dollars, label, measure, people, years
from entryage.tables.inputs.valuation import CensusFile, ExitsFile
from entryage.tables.table import Table


class Census(CensusFile, Table, stage="census"):
    """The validated census, one row a person."""

    has_own_columns = True


class Exits(ExitsFile, Table, stage="census"):
    """People who have left the plan altogether since last year's census."""

    reason: str = label("Why nothing more is owed to them.", (*EXIT_REASONS, "termination"))


class _TierTable(Table):
    tier: str = label("One of the plan's tiers.")
    employer: str = label("Empty if the plan lists none.", nullable=True)


class Coverage(_TierTable, stage="census"):
    """Counts, averages and totals by tier, employer and status."""

    status: str = label("The members' standing.", STANDINGS)
    members: int = measure("members", gt=0)
    vested_members: int = people(
        "In service, with the least service that earns a deferred pension.", nullable=True
    )
    average_age: float = years("Exact, on the valuation date.", ge=0)
    average_service: float = years("Of members in service.", ge=0, nullable=True)
    average_retirement_age: float = years("Of those with a retirement date.", nullable=True)
    payroll: float = measure("payroll", ge=0, nullable=True)
    account_balances: float = dollars("Contributions with interest.", ge=0, nullable=True)
    annual_benefits: float = dollars("Pensions, in pay or not.", ge=0, nullable=True)

    one_row_per = ["tier", "employer", "status"]


class AgeService(_TierTable, stage="census"):
    """Members who are accruing, less those after DROP, in five-year bands of age and service."""

    age_from: int = years("The band's least completed age; empty if open.", nullable=True)
    age_below: int = years("Where the next band begins; empty if open.", nullable=True)
    service_from: int = years("The band's least service.", ge=0)
    service_below: int = years("Where the next band begins; empty if open.", nullable=True)
    members: int = measure("members", gt=0)
    payroll: float = measure("payroll", ge=0)

    one_row_per = ["tier", "employer", "age_from", "service_from"]


class MemberMovements(Table, stage="membership"):
    """Each person's change of status since last year. Those with no change have no row."""

    member_id: str = label("As in either census.")
    from_status: str = label("Last year's; empty for a newcomer.", STANDINGS, nullable=True)
    to_status: str = label("This year's; empty for someone who left.", STANDINGS, nullable=True)
    movement: str = label("What happened; `data_adjustment` if nothing explains it.", MOVEMENTS)


class MembershipReconciliation(Table, stage="membership"):
    """Members by status: last year's count, the net effect of each movement, and this year's."""

    line: int = label("The order in which to print the movements.")
    movement: str = label("The line of the reconciliation.", LINES)
    status: str = label("The column of the reconciliation.", STANDINGS)
    members: int = people("Negative where members leave the status.")

    one_row_per = ["movement", "status"]
