"""The plan in heavylight, vectorized over careers. Time `t` is years since entry."""

import numpy as np
from heavylight import Model

from benchmarks.peers.assumptions import LAST_AGE, VESTING_SERVICE, Factors, V, row
from benchmarks.peers.exchange import RESULTS, Array, Columns
from benchmarks.peers.peer import serve

# Chunks bound memory as LightModel's optimization would, without its cost for each call.
CHUNK = 8_000


class Careers(Model):
    """Careers that share an entry age, and so end together. Amounts are for an entry pay of 1."""

    entry_age: int
    entry_row: Array
    factors: Factors

    def age(self, t: int) -> int:
        return self.entry_age + t

    def table_row(self, t: int) -> Array:
        return self.entry_row + t

    def can_retire(self, t: int) -> bool:
        return bool(self.age(t) >= self.factors.retirement_age[t])

    def death(self, t: int) -> Array:
        return self.factors.death[self.table_row(t)]

    def leaving(self, t: int) -> Array:
        """By retirement or termination, which never apply together."""
        if self.can_retire(t):
            return self.factors.retirement[self.table_row(t)]
        return self.factors.termination[t]

    def staying(self, t: int) -> Array:
        return 1 - self.leaving(t) - self.death(t)

    def leaver_benefit(self, t: int) -> Array:
        factors = self.factors
        if t < VESTING_SERVICE:
            return factors.refund[t]
        pension = factors.pension if self.age(t) < LAST_AGE else factors.pension_at_start
        annuity = factors.retirement_annuity if self.can_retire(t) else factors.deferred_annuity
        return pension[t] * annuity[self.table_row(t)]

    def counted_pay(self, t: int) -> Array:
        pay = self.factors.pay[t] if self.age(t) < LAST_AGE else 0
        return (1 + self.staying(t)) * (pay / 2)

    def discount(self, t: int) -> Array:
        """For a year's interest and decrements."""
        return V * self.staying(t)

    def pvfb(self, t: int) -> Array:
        benefits = self.death(t) * self.factors.refund[t] + self.leaving(t) * self.leaver_benefit(t)
        if self.age(t) == LAST_AGE:
            return benefits
        return benefits + self.discount(t) * self.pvfb(t + 1)

    def pv_pay(self, t: int) -> Array:
        if self.age(t) == LAST_AGE:
            return self.counted_pay(t)
        return self.counted_pay(t) + self.discount(t) * self.pv_pay(t + 1)


def value_chunk(careers: Columns, entry_age: int, factors: Factors) -> Columns:
    steps, service = LAST_AGE - entry_age + 1, careers["service"]
    entry_row = row(careers["sex"], careers["age"] - service)
    model = Careers(entry_age=entry_age, entry_row=entry_row, factors=factors, proj_len=steps)
    entry_pay = careers["pay"] / factors.pay[service]
    bounds = np.searchsorted(service, range(steps + 1))
    pvfb, pv_pay, counted_pay = (
        entry_pay * np.concatenate([variable(t)[bounds[t] : bounds[t + 1]] for t in range(steps)])
        for variable in (model.pvfb, model.pv_pay, model.counted_pay)
    )
    rate = model.pvfb(0) / model.pv_pay(0)
    model.__dict__.clear()  # its caches refer back to it, and would wait for the garbage collector
    return {"pvfb": pvfb, "aal": pvfb - rate * pv_pay, "normal_cost": rate * counted_pay}


def project(careers: Columns, factors: Factors) -> Columns:
    entry_age = (careers["age"] - careers["service"]).astype(np.int8)
    order = np.lexsort((careers["service"].astype(np.int8), entry_age))
    parts = [
        value_chunk(
            {name: careers[name][chunk] for name in careers}, int(entry_age[chunk[0]]), factors
        )
        for cohort in np.split(order, np.flatnonzero(np.diff(entry_age[order])) + 1)
        for chunk in np.split(cohort, range(CHUNK, len(cohort), CHUNK))
    ]
    results = {name: np.concatenate([part[name] for part in parts]) for name in RESULTS}
    return {"member": careers["member"][order], **results}


if __name__ == "__main__":
    serve(project)
