"""Telling a change in what a plan promises from a change in what insurers charge.

A fixed maximum changes only by amendment. One that rises by a trend is expected to be set anew each
year, so its new amount is experience, as a new premium is.
"""

from typing import TypeVar, get_args

import numpy as np

from entryage.plan.health.premiums import Carrier, Monthly, Party, Premiums
from entryage.plan.health.program import Health
from entryage.valuation.health.amounts import stepped, trended

Holder = TypeVar("Holder", Premiums, Carrier)


def amended_premiums(name: str, then: Health, now: Health) -> Premiums:
    """Last year's amounts for a benefit, with any amendments to its maximums."""
    new = now.premiums[name]
    if (old := then.premiums.get(name)) is None:
        return new
    trends = now.trend | then.trend
    was_fixed, is_fixed = _is_fixed(old, then.trend), _is_fixed(new, now.trend)
    is_amended = was_fixed or is_fixed or old.maximum_trend_cap != new.maximum_trend_cap
    if is_amended:
        trend = new.maximum_trend or new.trend
        indexing = {"maximum_trend": trend, "maximum_trend_cap": new.maximum_trend_cap}
        old = old.model_copy(update=indexing)
    # This year's maximums are for this year's `year`.
    trend, cap = old.maximum_trend or old.trend, old.maximum_trend_cap
    back = float(trended(trends[trend], new.year, np.array([old.year]), cap)[0])

    def amended(was: Holder, has: Holder) -> Holder:
        maximum = was.maximum
        if is_amended or _pays(was.maximum) != _pays(has.maximum):
            maximum = has.maximum and has.maximum.times(back)
        return was.model_copy(update={"maximum": maximum, "frozen_maximum": has.frozen_maximum})

    is_redesigned = bool(old.carriers) != bool(new.carriers) and not (old.maximum and new.maximum)
    if is_redesigned or bool(old.retiree_premium) != bool(new.retiree_premium):
        return new  # the benefit is of another design, in which last year's amounts have no place
    carriers = {x: amended(own, new.carriers.get(x, own)) for x, own in old.carriers.items()}
    return amended(old, new).model_copy(update={"carriers": carriers})


def _is_fixed(terms: Premiums, trends: dict[str, dict[int, float]]) -> bool:
    trend = trends[terms.maximum_trend or terms.trend]
    years = np.array([terms.year, *(year for year in trend if year > terms.year)])
    return not np.minimum(stepped(trend, years), terms.maximum_trend_cap).any()


def _pays(maximum: Monthly | None) -> tuple[bool, ...] | None:
    """For whom there is a subsidy. No trend makes one of nothing, or of no limit."""
    if maximum is None:
        return None
    return tuple(maximum.a_year(party) > 0 for party in get_args(Party))
