"""What 1 a year comes to, given the chance that a payment's people are alive on each date."""

from functools import cache, lru_cache, partial
from math import inf
from operator import mul

from tests.reference.annuities import Annuity


class Lives:
    def __init__(self, basis, lapse_rate):
        self.basis, self.lapse_rate = basis, lapse_rate
        self.years_of = cache(lambda member, spouse: cache(partial(self._year, member, spouse)))
        self.annuities = lru_cache(maxsize=1024)(self._annuities)  # enough for one member's exits

    def _annuities(self, member, spouse, t, tau, wait=0, years=inf):
        """By payment, for lives who are alive `tau` into year t. A `member` of None is dead.

        Coverage begins then, or as the year `wait` years on begins, and lasts for `years`.
        """
        year, first = self.years_of(member, spouse), t + wait
        end = first + (0.0 if wait else tau) + years
        member_alive, spouse_alive, kept = 1.0 if member else 0.0, 1.0, 1.0
        paid, values = [], []
        while (member_alive or spouse_alive) and t + tau < end:
            *in_year, member_lives, spouse_lives = year(t, tau, min(1.0, end - t))
            if t >= first:
                for weights, (own, spouses, joint, death) in zip(
                    (paid, values), in_year, strict=True
                ):
                    both = kept * member_alive * spouse_alive * joint
                    # The survivor's is paid while the spouse is alive, less while both are.
                    widowed = kept * spouse_alive * spouses - both
                    weights.append((kept * member_alive * own, both, widowed, member_alive * death))
                kept *= 1 - self.lapse_rate
            member_alive, spouse_alive = member_alive * member_lives, spouse_alive * spouse_lives
            t, tau = t + 1, 0.0
        found = {
            payment: Annuity(first, [each[n] for each in paid], [each[n] for each in values])
            for n, payment in enumerate(("retiree", "spouse", "survivor", "death"))
        }
        return found | {"children": found["retiree"]}

    def _year(self, member, spouse, t, start, end):
        """Part of year t, for lives who are alive at its `start`.

        Gives what 1 a year pays while the member, the spouse and both are alive, and what 1 on the
        member's death pays; the values of those at time 0; and the chance that each sees it out.
        """
        basis = self.basis
        qs = basis.q(member, t) if member else 1.0, basis.q(spouse, t)
        dates = basis.payment_dates(start, end)
        m, s = ([(1 - u * q) / (1 - start * q) for u in (*dates, end)] for q in qs)
        member_lives, spouse_lives = m.pop(), s.pop()
        chances, dies = (m, s, list(map(mul, m, s))), 1 - member_lives
        discounts = [basis.v ** (t + u) for u in dates]
        paid = [sum(each) / basis.payments_per_year for each in chances]
        value = [sum(map(mul, each, discounts)) / basis.payments_per_year for each in chances]
        return [*paid, dies], [*value, dies * basis.v ** (t + 1)], member_lives, spouse_lives
