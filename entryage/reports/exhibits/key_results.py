"""The headline figures, beside last year's."""

from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, heading, total
from entryage.reports.exhibits.comparison import as_total, compared, result, years_header
from entryage.reports.exhibits.funding.outlook import funding_period
from entryage.reports.figures import count, percent
from entryage.results.measures import LAYER_HEADLINES

IN_POINTS = Note("A change in a percentage is in points.")


@exhibit("Key results")
def funding(data: ReportData) -> Blocks:
    def members(title: str, column: str) -> Row:
        rows = (each.rows("funding_history").one(valuation_year=each.year) for each in data.both)
        return compared(title, *(count(row[column]) for row in rows))

    dated = (
        result(data, f"employer_rate_{name}", f"Employer rate ({data.label(name)})")
        for name in data.basis.plan.funding.payment_dates
    )
    interest = (percent(each.rows("valuations").one()["interest_rate"]) for each in data.both)
    fixed = [
        heading("Fixed rates"),
        *(result(data, x) for x in ("fixed_employer_contribution", "fixed_employer_rate")),
        *[result(data, "nonemployer_rate")] * bool(data.value("nonemployer_rate")),
        total(words.title("funding_period"), *map(funding_period, data.both), None),
        *(result(data, name) for name in ("determined_rate", "contribution_shortfall")),
    ]
    is_fixed = data.basis.plan.funding.fixed is not None
    rate_title = "Employer rate, as a share of payroll"
    if is_fixed or data.basis.plan.funding.adjusts_for_lag:
        rate_title = (
            "As a share of payroll, on the due date"
            if is_fixed
            else "Employer rate, before allowing for the lag"
        )
    rows = [
        *fixed * is_fixed,
        heading("Determined contribution" if is_fixed else "Contribution"),
        *(
            result(data, name)
            for name in ("normal_cost", "funding_normal_cost", "employer_contribution")
        ),
        result(data, "settlement_payment"),
        as_total(result(data, "employer_rate", rate_title)),
        *dated,
        result(data, "added_member_rate"),
        result(
            data,
            "next_year_employer_rate",
            f"Employer rate, for {data.plan_year(data.basis.years_ahead)}",
        ),
        heading("Funded status"),
        *(result(data, name) for name in ("aal", "valuation_assets", "uaal", "frozen_liability")),
        as_total(result(data, "funded_ratio")),
        *(result(data, name) for name in ("market_assets", "market_funded_ratio")),
        result(data, "equivalent_amortization_years"),
        compared("Assumed interest rate", *interest),
    ]
    if not data.benefits.pays_pensions:
        rows.append(result(data, "next_year_benefit_payments"))
    else:
        rows += [
            heading("Members"),
            members("In service, with those in DROP", "members_in_service"),
            members("Inactive", "inactive_members"),
            members("Receiving a pension", "members_in_pay"),
            *(result(data, name) for name in ("payroll", "annual_benefits")),
        ]
    yield Table.of(years_header(data.year), rows)
    yield IN_POINTS


@exhibit("Key results")
def layers_alone(data: ReportData) -> Blocks:
    yield Table.of(years_header(data.year), (result(data, name) for name in LAYER_HEADLINES))
    yield Note(f"The payment is for {data.plan_year()}.")


@exhibit("Key results")
def gasb(data: ReportData) -> Blocks:
    rows = [as_total(result(data, "tpl")), result(data, "implicit_tpl")]
    if data.basis.plan.has_trust:
        rows = [
            *(result(data, name) for name in ("tpl", "implicit_tpl", "fiduciary_net_position")),
            as_total(result(data, "npl")),
            result(data, "net_position_to_tpl_ratio"),
        ]
    rows += [
        *(
            result(data, x)
            for x in ("covered_payroll", "npl_to_payroll_ratio", "single_discount_rate")
        ),
        as_total(result(data, "pension_expense")),
        *(result(data, name) for name in ("deferred_outflows", "deferred_inflows")),
    ]
    yield Table.of(years_header(data.fiscal_year), rows)
    yield IN_POINTS
