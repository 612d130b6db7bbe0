"""The payments that one member's leaving sets off."""

from typing import NamedTuple


class Start(NamedTuple):
    mortality: str | None  # None after a death
    service: int
    t: int
    tau: float


class SetOff:
    def __init__(self, lives, costs):
        self.lives = lives
        self.costs = costs

    def payments(self, start):
        """Of all the benefits."""
        if start.service < self.costs.program.min_service:
            return self.lives.basis.annuities.ledger()
        return self.lives.payments(*self._from(start, self.costs.of_all(start.service)))

    def value(self, name, start):
        """The present value of one benefit's."""
        if start.service < self.costs.program.min_service:
            return 0.0
        costs = self.costs.of_benefit(name, start.service)
        return self.lives.present_value(*self._from(start, costs))

    def _from(self, start, costs):
        """The costs and the lives from then on, as `Lives` takes them."""
        coverage, first = self.costs.coverage, self.costs.years.index(start.t)
        life = coverage.member._replace(mortality=start.mortality) if start.mortality else None
        return [each[first:] for each in costs], life, coverage.spouse, start.t, start.tau
