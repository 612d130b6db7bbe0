"""Costs, weighted by the chance that their people are alive on each payment date."""

from functools import cache, lru_cache, partial
from operator import mul

from tests.reference.annuities import Annuity


class Lives:
    def __init__(self, basis):
        self.basis = basis
        self.years_of = cache(lambda member, spouse: cache(partial(self._year, member, spouse)))
        self.weights = lru_cache(maxsize=512)(self._weights)  # enough for one member's exits

    def payments(self, costs, member, spouse, first_year, tau):
        """For lives who are alive `tau` into `first_year`. A `member` of None is dead by then.

        `costs` has a list for each of the three payments, from `first_year` on.
        """
        payments = self.basis.annuities.ledger()
        paid, values = self.weights(member, spouse, first_year, tau)
        for amounts, *weights in zip(costs, paid, values, strict=True):
            payments.pay_yearly(Annuity(first_year, *weights), amounts)
        return payments

    def present_value(self, costs, member, spouse, first_year, tau):
        """That of `payments`."""
        _, values = self.weights(member, spouse, first_year, tau)
        return sum(sum(map(mul, *each)) for each in zip(costs, values, strict=True))

    def _weights(self, member, spouse, t, tau):
        """For each of the three payments, what 1 a year pays in each year, and is worth today."""
        paid, values, year = [], [], self.years_of(member, spouse)
        member_alive, spouse_alive = 1.0 if member else 0.0, 1.0
        while member_alive or spouse_alive:
            year_paid, year_value, member_lives, spouse_lives = year(t, tau)
            for weights, (to_member, to_spouse, to_both) in (
                (paid, year_paid),
                (values, year_value),
            ):
                both = member_alive * spouse_alive * to_both
                # The survivor's is paid while the spouse is alive, less while both are.
                weights.append((member_alive * to_member, both, spouse_alive * to_spouse - both))
            member_alive, spouse_alive = member_alive * member_lives, spouse_alive * spouse_lives
            t, tau = t + 1, 0.0
        return list(zip(*paid, strict=True)), list(zip(*values, strict=True))

    def _year(self, member, spouse, t, tau):
        """The rest of year t, for lives who are alive `tau` into it.

        Gives what 1 a year pays while the member, the spouse and both are alive; the values of
        those at time 0; and the chance that each sees the year out.
        """
        basis = self.basis
        member_q, spouse_q = basis.q(member, t) if member else 1.0, basis.q(spouse, t)
        dates = basis.payment_dates(tau)
        m, s = ([(1 - u * q) / (1 - tau * q) for u in (*dates, 1)] for q in (member_q, spouse_q))
        member_lives, spouse_lives = m.pop(), s.pop()
        chances = m, s, list(map(mul, m, s))
        discounts = [basis.v ** (t + u) for u in dates]
        paid = [sum(each) / basis.payments_per_year for each in chances]
        value = [sum(map(mul, each, discounts)) / basis.payments_per_year for each in chances]
        return paid, value, member_lives, spouse_lives
