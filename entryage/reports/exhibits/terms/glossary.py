"""The terms that a board member may not know."""

from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Table, line

TERMS = {
    "Present value of future benefits": "What all of today's members' benefits, earned or still "
    "to be earned, are worth today at the assumed interest rate.",
    "Normal cost": "The part of that value which is assigned to the coming year of service.",
    "Actuarial accrued liability": "The part which is assigned to past years.",
    "Actuarial value of assets": "Market value, with investment gains and losses phased in.",
    "Valuation assets": "The actuarial value that stands against one program's liability.",
    "Unfunded liability": "The accrued liability less valuation assets.",
    "Funded ratio": "Valuation assets over the accrued liability. It guides contributions, and "
    "does not say what settling the benefits would cost.",
    "Gain or loss": "The effect of a year that went better or worse for the plan's finances than "
    "was assumed.",
    "Layer": "A part of the unfunded liability that is paid off on its own schedule.",
    "Closed and open periods": "A closed period runs down. An open one starts again each year.",
    "Equivalent amortization period": "How long this year's payment, continued, would take to pay "
    "off the unfunded liability. The layers themselves may run for longer.",
    "Cost group": "Members whose unfunded liability is paid off together.",
    "OPEB": "Other postemployment benefits, such as retirees' health coverage.",
    "Implicit subsidy": "Retirees' claims above the premium that they share with employees.",
    "Trend": "The assumed yearly rise in health premiums.",
    "DROP": "A deferred retirement option: the pension is fixed, and paid into an account while "
    "the member works on.",
}


@exhibit("Terms")
def terms(data: ReportData) -> Blocks:
    used = (x for x in TERMS.items() if x[0] != "DROP" or data.basis.plan.has_pension)
    yield Table.of(["Term", "Meaning"], (line(*each) for each in used))
