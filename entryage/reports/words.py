"""The warehouse's codes in a reader's words."""

import re
from collections.abc import Iterable

ACRONYMS = ("drop", "cola", "gasb", "id", "hmo", "ppo")

MEASURES = {
    "annual_benefits": "Annual pensions in payment",
    "pvfb": "Present value of future benefits",
    "aal": "Actuarial accrued liability",
    "aal_active": "Accrued liability, members in service",
    "aal_inactive": "Accrued liability, inactive members",
    "aal_in_pay": "Accrued liability, pensions in payment",
    "normal_cost": "Total normal cost",
    "normal_cost_payroll": "Pay that bears normal cost",
    "pv_future_pay": "Present value of future pay",
    "pv_member_contributions": "Present value of member contributions",
    "market_assets": "Market value of assets",
    "market_return": "Net investment income",
    "market_return_gain": "Investment gain on market value",
    "deferred_gain": "Investment gain not yet recognized",
    "actuarial_assets": "Actuarial value of assets",
    "uaal": "Unfunded liability",
    "uaal_interest": "Interest on the unfunded liability",
    "expected_uaal": "Expected unfunded liability",
    "market_funded_ratio": "Funded ratio on market value",
    "new_base": "New amortization layers",
    "admin_expense": "Administrative expenses",
    "minimum_addition": "Addition to reach the minimum rate",
    "next_year_amortization_payment": "Next year's amortization payment",
    "next_year_employer_contribution": "Next year's employer contribution",
    "next_year_employer_rate": "Next year's employer rate",
    "equivalent_amortization_years": "Equivalent amortization period, in years",
    "tpl": "Total pension liability",
    "tpl_rate_down": "Total pension liability, 1 point lower",
    "tpl_rate_up": "Total pension liability, 1 point higher",
    "single_discount_rate": "Discount rate",
    "npl": "Net pension liability",
    "npl_rate_down": "Net pension liability, 1 point lower",
    "npl_rate_up": "Net pension liability, 1 point higher",
    "tpl_trend_down": "Total pension liability, trend 1 point lower",
    "tpl_trend_up": "Total pension liability, trend 1 point higher",
    "npl_trend_down": "Net pension liability, trend 1 point lower",
    "npl_trend_up": "Net pension liability, trend 1 point higher",
    "net_position_to_tpl_ratio": "Net position as a share of total liability",
    "npl_to_payroll_ratio": "Net liability as a share of covered payroll",
    "tpl_interest": "Interest on the total pension liability",
    "tpl_plan_change": "Changes of benefit terms",
    "tpl_experience": "Differences between expected and actual experience",
    "tpl_assumption_change": "Changes of assumptions",
    "projected_earnings": "Projected earnings on investments",
    "service_life": "Average remaining service, in years",
    "deferred_outflows": "Deferred outflows of resources",
    "deferred_inflows": "Deferred inflows of resources",
    "deferred_outflows_gross": "Deferred outflows, not netted",
    "deferred_inflows_gross": "Deferred inflows, not netted",
    "added_liability": "Added layers",
    "carried_liability": "Added layers of earlier years",
    "funding_normal_cost": "Total normal cost, by the funding method",
    "normal_cost_load": "Load on the normal cost",
    "outside_payment": "Payment on layers outside the unfunded liability",
    "fixed_employer_contribution": "Paid by employers",
    "nonemployer_contribution": "Paid by another contributor",
    "contribution_shortfall": "Shortfall from the determined contribution",
    "nonemployer_rate": "Other contributor's rate",
    "determined_rate": "Actuarially determined rate",
    "shortfall_rate": "Shortfall, as a share of payroll",
    "funding_period": "Funding period, in years",
    "layer_balance": "Balance of the layers",
    "added_member_rate": "Added to members' rate",
    "retiree_liability_ratio": "Retirees' share of the accrued liability",
    "net_cash_flow_ratio": "Net cash flow, as a share of market value",
    "benefits_to_contributions_ratio": "Benefits, as a share of contributions",
    "payment_duration": "Average wait for benefits, in years",
    "liability_duration": "Duration of the liability",
    "market_basis_rate": "Employer rate on market value",
    "credited_projected_benefits_ratio": "Assets over credited projected benefits",
    "next_year_benefit_payments": "Benefits expected in the coming year",
    "next_year_implicit_payments": "Of them, the implicit subsidy",
    "implicit_tpl": "Of it, the implicit subsidy",
    "implicit_aal": "Accrued liability for the implicit subsidy",
    "settlement_payment": "Further payment on settlements",
    "net_obligation": "Net pension obligation",
    "obligation_interest": "Interest on the net pension obligation",
    "arc_adjustment": "Adjustment to the required contribution",
    "annual_opeb_cost": "Annual OPEB cost",
}
STATUSES = {
    "drop": "In DROP",
    "after_drop": "Working after DROP",
    "refund_due": "Due a refund",
    "beneficiary": "Beneficiaries",
}
SOURCES = {
    "investments": "Investment return",
    "expenses": "Administrative expenses",
    "loads": "Loads and outside layers",
    "other_cash_flow": "Other cash flow and restatements",
    "timing": "Timing of cash flows",
    "pay": "Pay increases",
    "cola": "Cost-of-living increases",
    "retirement": "Retirements",
    "termination": "Terminations",
    "disability": "Disabilities",
    "death_before_retirement": "Deaths before retirement",
    "death_after_retirement": "Deaths after retirement",
    "accounts": "Interest on accounts",
    "data": "Data corrections",
    "leavers_normal_cost": "Normal cost on the pay of assumed leavers",
    "unexplained": "Not attributed to a source",
    "enrollment": "Changes in enrollment",
    "roll_forward": "Difference from the roll-forward",
    "benefits_paid": "Benefits paid",
    "benefit_payments": "Benefit payments",
    "premiums": "New premiums and maximums",
    "demographic": "Members' experience and claims",
    "trend": "New trend rates",
    "plan_change": "Plan changes",
    "assumption_change": "Assumption changes",
    "method_change": "Method changes",
    "reserves": "Transfers to or from reserves",
    "payroll": "Payroll growth",
    "scheduled_payments": "Scheduled changes in payments",
    "other_amortization": "Other amortization effects",
}
NO_TRUST = {
    "net pension liability": "total pension liability",
    "net liability": "liability",
    "the unfunded liability": "the total pension liability",
    "unfunded liability": "total pension liability",
    "actuarial accrued liability": "total pension liability",
    "accrued liability": "total pension liability",
    "total normal cost": "service cost",
    "normal cost": "service cost",
    "covered payroll": "covered-employee payroll",
    "benefits and refunds": "benefit payments",
}
ITEMS = {
    "opening_net_position": "Net position, beginning of year",
    "closing_net_position": "Net position, end of year",
    "admin_expenses": "Administrative expenses",
    "experience_differences": MEASURES["tpl_experience"],
}


def spelled_out(code: str) -> str:
    """`drop_pension` is "DROP pension", and `tier5` is "Tier 5"."""
    parts = re.split(r"_+|(?<=[a-z]{2})(?=\d)", code)
    text = " ".join(part.upper() if part in ACRONYMS else part for part in parts).strip()
    return text[:1].upper() + text[1:]


def title(code: str, titles: dict[str, str] = MEASURES) -> str:
    return titles.get(code) or spelled_out(code)


def for_opeb(text: str) -> str:
    """GASB's terms for other postemployment benefits differ from those for pensions by a word."""
    terms = r"(?i)\bpension(?= (liability|asset|expense|obligation|cost)\b)"
    return re.sub(terms, "OPEB", text)


def for_no_trust(text: str) -> str:
    """With no assets to net, GASB 75 speaks only of the total, and of employees' payroll."""
    for old, new in NO_TRUST.items():
        text = text.replace(old, new).replace(old.capitalize(), new[:1].upper() + new[1:])
    return for_opeb(text)


def in_sentence(text: str) -> str:
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


def listing(items: Iterable[str], last: str = "and") -> str:
    *others, final = [*items] or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def band(start: int | None, below: int | None, prefix: str = "") -> str:
    if not start and below is not None:
        return f"Under {prefix}{below:,}"
    return f"{prefix}{start:,}+" if below is None else f"{prefix}{start:,}–{below - 1:,}"


def rate(value: float) -> str:
    """As a plan's documents state it, with no trailing zeros."""
    return f"{round(100 * value, 4):g}%"


def years(number: float) -> str:
    return f"{number:g} year{'s' * (number != 1)}"


def clauses(*parts: object) -> str:
    """Those that apply: a part that is false or empty does not."""
    return "; ".join(str(part) for part in parts if part)


def sentences(*parts: object) -> str:
    return " ".join(f"{str(part)[0].upper()}{str(part)[1:]}." for part in parts if part)
