"""The tables that a user supplies for a year."""

from datetime import date
from typing import get_args

from entryage.census.questions import ANSWERS, QUESTIONS
from entryage.funding.assets.financials import ITEMS
from entryage.plan.census_columns import COVERAGES, EXIT_REASONS, SEXES, STATUSES, YES_OR_NO
from entryage.plan.policy.amortization import LayerSource
from entryage.plan.types import HEALTH, PENSION, PROGRAMS
from entryage.results.key_results import SPLITS, TOTAL
from entryage.results.tie_out import KEYS
from entryage.tables.columns import dollars, fraction, label, measure, number, people, years
from entryage.tables.table import Model


class CensusFile(Model):
    """Everyone with a right to a benefit on the valuation date, one row a person."""

    member_id: str = label("The plan's ID for the person, the same in every year.", unique=True)
    status: str = label("The person's standing on the valuation date.", STATUSES)
    sex: str = label("For mortality and other rates.", SEXES)
    birth_date: date = label("The person's own, also for a beneficiary.")
    tier: str = label("One of the plan's tiers.")
    employer: str = label("Needed if the plan lists employers.", nullable=True)
    job_class: str = label("Needed in service if the plan lists job classes.", nullable=True)
    hire_date: date = label("For benefits that depend on when service began.", nullable=True)
    service: float = years("Credited service. Needed for members who are accruing.", nullable=True)
    annual_pay: float = dollars(
        "Pensionable pay for the coming year. Needed for members who are accruing.", nullable=True
    )
    account_balance: float = dollars(
        "Contributions with interest. Needed for `refund_due`.", nullable=True
    )
    annual_benefit: float = dollars(
        "The pension for the coming year, or at its start if deferred. "
        "Needed after DROP, and for every status but `active` and `refund_due`.",
        nullable=True,
    )
    drop_entry_date: date = label("Needed for `drop`.", nullable=True)
    drop_exit_date: date = label("For an `active` member who works on after DROP.", nullable=True)
    drop_balance: float = dollars("The DROP account. Needed for `drop`.", nullable=True)
    retirement_date: date = label("When the pension began, or a deferred one will.", nullable=True)
    benefit_end_date: date = label(
        "When a temporary pension in pay ends or changes.", nullable=True
    )
    survivor_share: float = fraction(
        "The part of the pension that continues to a beneficiary; 0 for none.", nullable=True
    )
    pop_up_benefit: float = dollars("The pension if the beneficiary dies first.", nullable=True)
    certain_end_date: date = label("Until when a member's pension is certain.", nullable=True)
    beneficiary_sex: str = label("Of the person to whom it continues.", SEXES, nullable=True)
    beneficiary_birth_date: date = label("Of the person to whom it continues.", nullable=True)
    survivor_of: str = label("For a beneficiary, the ID of the member who died.", nullable=True)
    health_coverage: str = label(
        "Today's. For someone in pay, empty is as assumed.", COVERAGES, nullable=True
    )
    health_subsidy: float = dollars("What the plan pays for it in the coming year.", nullable=True)
    health_frozen: str = label("Whether the maximum subsidy is frozen.", YES_OR_NO, nullable=True)
    original_benefit: float = dollars(
        "The pension before any increase, for a simple COLA or a floor.", nullable=True
    )
    later_benefit: float = dollars(
        "A member's pension after `benefit_end_date`, in today's dollars.", nullable=True
    )
    health_carrier: str = label("One of the plan's. Empty is as assumed.", nullable=True)


class ExitsFile(Model):
    """People who have left the plan altogether since last year's census."""

    member_id: str = label("As in last year's census.", unique=True)
    reason: str = label("Why nothing more is owed to them.", EXIT_REASONS)
    amount_paid: float = dollars("Any refund or lump sum.", ge=0, nullable=True)


class AnswersFile(Model):
    """The workbook of data questions, as the plan's staff return it."""

    member_id: str = label("As in the workbook.")
    question: str = label("As in the workbook.", QUESTIONS)
    confirmed: str = label("Whether the census is right as it stands.", ANSWERS, nullable=True)
    this_year: str = label(
        "The value confirmed. If it changes, so does the question.", nullable=True
    )


class FinancialsFile(Model):
    """The statements of fiduciary net position and of its changes, one row a line."""

    program: str = label("`pension`, `health`, a side fund, or `trust` for what they share.")
    item: str = label("The kind of line. Lines of one kind are added up.", ITEMS)
    amount: float = dollars("Liabilities and deductions are kept as positive.")
    description: str = label("The statement's own wording.", nullable=True)


class ProgramFile(Model):
    program: str = label("With no such column, `pension` if the plan has one.", (PENSION, HEALTH))


class AmortizationLayersFile(ProgramFile):
    """Layers brought in, as they stand on this valuation date before its payment."""

    cost_group: str = label("One of the program's cost groups; `all` if it defines none.")
    source: str = label("What gave rise to the layer.", get_args(LayerSource))
    established_date: date = label("The valuation date on which it was set up.")
    initial_amount: float = dollars("Its balance then.", nullable=True)
    initial_years: int = years("Its period then.", ge=1, le=100, nullable=True)
    balance: float = dollars("Still to be paid off. A gain is negative.")
    years_left: int = years("Payments to come, this year's included.", ge=1, le=100)
    schedule: str = label(
        "One of the plan's schedules, if the law sets its payments.", nullable=True
    )
    payment: float = dollars("The coming year's. Needed for a layer on a schedule.", nullable=True)
    phase_in_years: int = years(
        "If its payments rise in equal steps at first.", ge=1, le=10, nullable=True
    )
    name: str = label("Of a layer that has terms of its own.", nullable=True)
    phase_out_years: int = years(
        "If they fall in equal steps at the end.", ge=1, le=10, nullable=True
    )
    growth_rate: float = fraction(
        "Of its payments, if not the plan's.", ge=0, le=0.25, nullable=True
    )
    is_outside: str = label(
        "Whether it is outside the unfunded liability.", YES_OR_NO, nullable=True
    )


class SideFundsFile(Model):
    """Reserves brought in, as they stand on this valuation date."""

    fund: str = label("One of the plan's reserves.", unique=True)
    balance: float = dollars("After the past year's interest and payments.", ge=0)


class SmoothingLayersFile(Model):
    """Investment gains that are not yet fully recognized."""

    gain_year: int = label("The valuation year in which the gain arose.", ge=1900)
    gain: float = dollars("The whole gain. A loss is negative.", nullable=True)
    initial_years: int = years(
        "The number of equal parts in which it is recognized. Default: the plan's.",
        ge=1,
        le=30,
        nullable=True,
    )
    years_left: int = years(
        "The parts still to be recognized after this valuation. Default: from its year.",
        ge=0,
        nullable=True,
    )
    deferred_gain: float = dollars(
        "What is deferred after this valuation. Used if there is no `gain`.", nullable=True
    )


class PastValuationsFile(ProgramFile):
    """Valuations before the first, for the reports' histories. No result depends on them."""

    valuation_year: int = label("The year of the valuation date.", ge=1900)
    members_in_service: int = people("Those in DROP included.", ge=0, nullable=True)
    members_in_drop: int = people("Working, in DROP.", ge=0, nullable=True)
    inactive_members: int = people("Deferred, or due a refund.", ge=0, nullable=True)
    members_in_pay: int = people("Retired, disabled and beneficiaries.", ge=0, nullable=True)
    payroll: float = measure("payroll", ge=0, nullable=True)
    aal: float = measure("aal", ge=0, nullable=True)
    valuation_assets: float = measure("valuation_assets", ge=0, nullable=True)
    employer_rate: float = measure("employer_rate", ge=-1, le=3, nullable=True)
    asset_volatility_ratio: float = measure("asset_volatility_ratio", ge=0, nullable=True)
    market_assets: float = dollars("Of the whole trust, as are those below.", ge=0, nullable=True)
    actuarial_assets: float = measure("actuarial_assets", ge=0, nullable=True)
    employer_contributions: float = dollars("With those of nonemployers.", nullable=True)
    member_contributions: float = dollars("Received in the year.", nullable=True)
    benefits_and_refunds: float = dollars("Paid in the year.", ge=0, nullable=True)
    admin_expenses: float = dollars("Paid in the year.", ge=0, nullable=True)
    other_changes: float = dollars("Any other cash flow.", nullable=True)
    market_income: float = dollars("Investment income, net of its expenses.", nullable=True)
    market_return: float = fraction("On market value.", ge=-1, le=1, nullable=True)
    actuarial_return: float = fraction("On actuarial value.", ge=-1, le=1, nullable=True)

    one_row_per = ["program", "valuation_year"]


class ResultKeys(Model):
    scenario: str = label("`baseline`, or the name of a scenario file.")
    program: str = label("`trust` is for the assets that programs share.", PROGRAMS)
    split: str = label("How the plan is divided.", (TOTAL, *SPLITS))
    segment: str = label("The status, tier or cost group; `all` for the total.")
    measure: str = label("One of the measures.")


class PublishedFile(ResultKeys):
    """Outside figures to compare with the key results."""

    value: float = number("the measure's", "The published figure.")
    tolerance: str = label("An amount, such as `25`, or a share of the value, such as `3%`.")

    one_row_per = KEYS
