"""What a plan's first year can know of the year before it."""

from entryage.annual.inputs.accounting import read_opening_history
from entryage.annual.inputs.files import Files
from entryage.plan.basis import Basis, at_interest_rate


def last_discount_rate(files: Files, program: str) -> float | None:
    rows = read_opening_history(files, program).filter(fiscal_year=files.fiscal_year - 1)
    rate: float | None = next(iter(rows["single_discount_rate"]), None)
    return rate


def with_last_interest_rate(prior: Basis, files: Files, basis: Basis) -> Basis:
    """A discount rate lies between the interest rate and the bond rate. So if last year's was above
    both, it was last year's interest rate, unless another actuary's rates differ from the plan's.
    """
    rate, own = last_discount_rate(files, prior.program), prior.plan.assumptions.interest_rate
    if rate is not None and not basis.plan.has_trust:
        return at_interest_rate(prior, rate)
    if rate is None or rate <= max(own, prior.valuation.municipal_bond_rate or 0):
        return prior
    theirs = basis.supplied.single_discount_rate if basis.supplied else None
    return prior if (theirs or 0) > own else at_interest_rate(prior, rate)
