"""The payments that one member's leaving sets off."""

from functools import cache

from tests.reference.health.costs import Costs, LifeInsurance
from tests.reference.health.coverage import Coverage


class SetOff:
    def __init__(self, program, lives, household, is_frozen, levels):
        self.lives, self.household = lives, household
        self.coverages = {name: Coverage(program, name, household) for name in program.benefits}
        self.benefits = {
            name: Costs(coverage, is_frozen, levels.get(name))
            if name in program.premiums
            else LifeInsurance(coverage)
            for name, coverage in self.coverages.items()
        }
        self.costs = cache(lambda grant: self.benefits[grant.name].of(grant))
        self.payments = cache(self._payments)

    def _payments(self, leaver):
        """A ledger for each benefit and subsidy."""
        return self.weighted(leaver, {grant: self.costs(grant) for grant in leaver.grants})

    def weighted(self, leaver, costs_by_grant):
        household, found = self.household, {}
        life = leaver.mortality and household.retiree._replace(mortality=leaver.mortality)
        for grant, costs in costs_by_grant.items():
            annuities = self.lives.annuities(
                life, household.spouse, leaver.t, leaver.tau, leaver.wait, grant.years
            )
            for (subsidy, payment), amounts in costs.items():
                annuity = annuities[payment]
                if any(annuity.paid):
                    ledger = found.setdefault(
                        (grant.name, subsidy), household.basis.annuities.ledger()
                    )
                    ledger.pay_yearly(annuity, amounts[annuity.t - household.years[0] :])
        return found
