"""The census, and its reconciliation with last year's."""

import polars as pl

from assets.intake import as_last_year, checked, misfits, take_in
from assets.plan_definition import plan_definition
from assets.questionnaire import write_questionnaire
from assets.stage import Check, Outcome, stage
from assets.year import Year
from entryage.census.exhibits import age_service, coverage
from entryage.census.reconciliation import DATA_ADJUSTMENT, member_movements, reconciliation
from entryage.records import to_frame
from schemas import membership as tables
from schemas import screening

FEW_IN_DOUBT = Check(
    "few_are_in_doubt", "The share of records in doubt is within the plan's limit."
)
NONE_IN_DOUBT = Check(
    "data_questions", "No record has an open question or a filled value.", is_blocking=False
)
BASIS_FITS = Check(
    "basis_fits_census",
    "The mortality tables reach the members' ages, and deferred pensions' starting ages are known.",
    is_blocking=False,
)


@stage(plan_definition, last_years=["census"], checks=[FEW_IN_DOUBT, NONE_IN_DOUBT, BASIS_FITS])
def census(year: Year) -> Outcome:
    """The validated census and exits, one row a record, with each data question and filled value,
    coverage by tier, and the grid of age by service."""
    bases = [scenario.basis for scenario in year.scenarios]
    if (intake := checked.pop(year.results.path, None)) is None:
        intake = take_in(year.files, bases, as_last_year(year.last.results) if year.last else None)
        write_questionnaire(year.questionnaire, year.folder, intake)
    members, doubt = intake.census, intake.doubt
    summary = coverage(members, bases[0])
    return Outcome(
        {
            tables.Census: members,
            tables.Exits: intake.exits,
            screening.DataQuestions: intake.questions,
            screening.FilledValues: intake.filled,
            screening.DataQuality: to_frame([doubt], "share_in_doubt"),
            tables.Coverage: summary,
            tables.AgeService: age_service(members, bases[0]),
        },
        {
            "members": len(members),
            "payroll": round(float(summary["payroll"].sum())),
            "census": "synthetic" if bases[0].valuation.is_synthetic_census else "real",
            "in_doubt": doubt.in_doubt,
        },
        {
            FEW_IN_DOUBT: [str(intake.refusal(year.questionnaire))] * doubt.is_too_great,
            NONE_IN_DOUBT: [intake.in_words(year.folder.questionnaire)] * bool(doubt.in_doubt),
            BASIS_FITS: misfits(members, bases),
        },
    )


@stage(census, last_years=["census"])
def membership(year: Year) -> Outcome:
    """Each member's movement since last year, and their totals by status, from matching the two
    censuses on member ID. Empty in a first year."""
    movements = totals = pl.DataFrame()
    unexplained = 0
    if year.last:
        before, after = year.last.read(tables.Census), year.census
        movements = member_movements(before, after, year.read(tables.Exits))
        totals = reconciliation(before, after, movements)
        unexplained = len(movements.filter(movement=DATA_ADJUSTMENT))
    return Outcome(
        {tables.MemberMovements: movements, tables.MembershipReconciliation: totals},
        {"data_adjustments": unexplained},
    )
