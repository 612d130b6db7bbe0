"""The payments that each decrement sets off, under a tier's provisions."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from entryage.plan.mortality import Life
from entryage.plan.provisions.benefits import Children
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.dollars import Dollars
from entryage.valuation.arithmetic.sharing import Formula
from entryage.valuation.contingencies.annuities import Start
from entryage.valuation.contingencies.careers import life_after_exit
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.payments import streams
from entryage.valuation.payments.awards import Award, while_waiting
from entryage.valuation.payments.flows import Flow, LumpSum, Paid, Payment, flows_of, value_of
from entryage.valuation.payments.payouts import Payout
from entryage.valuation.payments.pensions import DeathBenefit, Onset, paid
from entryage.valuation.payments.streams import Stream, for_life, times

TIE = 1e-12  # so that rounding does not choose between equal benefits


def benefit_flows(award: Award) -> Iterator[Flow]:
    for formula in Payer(award, award.onset).formulas:
        yield from flows_of(formula, award.careers.holdings, award.chance)


@dataclass(frozen=True, eq=False)
class Payer:
    """What one benefit pays, for any members' dollars."""

    award: Award
    onset: Onset

    @property
    def formulas(self) -> list[Formula[Paid]]:
        """Those with the account are apart if they can be, so that more of the rest is shared."""
        benefit = self.award.benefit
        if self.alternative:
            return [self.payments]
        return [
            self._on_pay,
            *[self._refunds] * bool(self._refunded),
            *[self._cash_refund] * bool(benefit.cash_refund),
        ]

    @cached_property
    def alternative(self) -> "Payer | None":
        other = self.award.alternative
        return Payer(other, other.onset) if other else None

    def payments(self, dollars: Dollars) -> list[Payment]:
        own = self.own_payments(dollars)
        if not self.alternative:
            return own
        others = self.alternative.payments(dollars)
        is_better = self.is_better(dollars, own, others)
        taken, kept = 1.0 * is_better, 1.0 - is_better
        return [(form, x * kept) for form, x in own] + [(form, x * taken) for form, x in others]

    def own_payments(self, dollars: Dollars) -> list[Payment]:
        return [*self._on_pay(dollars), *self._refunds(dollars), *self._cash_refund(dollars)]

    def is_better(self, dollars: Dollars, own: list[Payment], others: list[Payment]) -> Value:
        """Whether each member takes the alternative."""
        lives, other = self.onset.lives, self.award.alternative
        is_more = value_of(others, lives, dollars) > value_of(own, lives, dollars) * (1 + TIE)
        dollars.chose(is_better := is_more & dollars.at(other.where if other else False))
        return is_better

    def _on_pay(self, dollars: Dollars) -> list[Payment]:
        award, benefit = self.award, self.award.benefit
        pension, found = award.pension(dollars), list[Payment]()
        if benefit.pension or benefit.spouse_pension:
            found += self.pensions(dollars, pension, self.survivor(dollars, pension))
        if benefit.converts_to:
            later = award.amount(benefit.converts_to, dollars, pension, at_start=True)
            found += self._paid(self._converted, dollars, later, self.survivor(dollars, later))
        if supplement := benefit.supplement:
            amount = award.amount(supplement.amount, dollars, pension, at_start=True)
            found += self._in_proportion(self._supplement, self._member_alone, amount)
        if benefit.children:
            amount = self.for_children(benefit.children, dollars, pension)
            found += self._in_proportion(award.at_exit.usual, self._while_minors, amount)
        if benefit.lump_sum:
            amount = award.amount(benefit.lump_sum, dollars, pension, at_start=False)
            found.append((Paid(award.label, [LumpSum(award.offset)]), amount))
        return found

    def _refunds(self, dollars: Dollars) -> list[Payment]:
        if not self._refunded:
            return []
        account = self.award.careers.account().balance(dollars, self.award.offset)
        return [(Paid(self.award.label, self._refunded), account)]

    def pensions(self, dollars: Dollars, pension: Value, survivor: Value) -> Iterator[Payment]:
        """The pension itself, with what follows the member's death."""
        yield from self._paid(self._payout, dollars, pension, survivor)
        # After DROP, it goes with the pension that was fixed on entering.
        if self.award.benefit.pension and not self.onset.lives.group.is_after_drop:
            yield from self._death_benefit.payments(self.onset.label, dollars, pension)

    def _cash_refund(self, dollars: Dollars) -> list[Payment]:
        if not (stated := (award := self.award).benefit.cash_refund):
            return []
        refund = award.amount(stated, dollars, pension := award.pension(dollars), at_start=True)
        terms = self._level.refund_terms(dollars, refund, pension)
        return paid(award.label, self._level, terms, self._on_death)

    def _paid(
        self, payout: Payout, dollars: Dollars, pension: Value, survivor: Value
    ) -> Iterator[Payment]:
        label, continued = self.onset.label, self.award.benefit.survivor
        is_in_proportion = continued and continued.max_of_pay is None
        payees = self._own + self._in_part if is_in_proportion else self._own
        yield from paid(label, payout, payout.terms(dollars, pension), payees)
        if continued and not is_in_proportion:
            yield from paid(label, payout, payout.terms(dollars, survivor), self._continued)

    def survivor(self, dollars: Dollars, pension: Value) -> Value:
        """What continues to the spouse, where that is not simply a share of the pension."""
        if not (survivor := self.award.benefit.survivor) or survivor.max_of_pay is None:
            return 0.0
        return self.award.capped(
            survivor.share * pension, survivor.max_of_pay, dollars, at_start=True
        )

    def _in_proportion(self, payout: Payout, payees: list[Stream], amount: Value) -> list[Payment]:
        return paid(self.award.label, payout, [(amount, payout.proportional)], payees)

    def for_children(self, children: Children, dollars: Dollars, pension: Value) -> Value:
        """What the family gets above the life pension."""
        award, base = self.award, pension
        if children.pension:
            base = award.amount(children.pension, dollars, pension, at_start=False)
        number = np.minimum(award.careers.children.number, children.max_children)
        family = base * dollars.at(1 + children.per_child * number)
        family = award.capped(family, children.max_of_pay, dollars, at_start=False)
        dollars.chose(family > pension)
        return np.maximum(family - pension, 0)

    @property
    def _life(self) -> Life:
        return life_after_exit(self.award.label.decrement)

    @cached_property
    def _own(self) -> list[Stream]:
        benefit = self.award.benefit
        has_forms = self.award.label.decrement == "retirement" and not (
            benefit.survivor or benefit.ends_when
        )

        def build(lives: Lives, start: Start) -> list[Stream]:
            if has_forms:
                return streams.chosen_forms(
                    lives, start, benefit.certain_years, self.onset.usual.worth
                )
            payee = lives.member(self._life) if benefit.pension else lives.spouse
            return for_life(lives, payee, start, benefit.certain_years)

        return self.onset.streams(build)

    @cached_property
    def _continued(self) -> list[Stream]:
        """If the member is married when the pension starts."""
        married = self.onset.lives.group.married
        return self.onset.streams(
            lambda lives, start: [Stream(lives.survivor(self._life), start, married)]
        )

    @cached_property
    def _in_part(self) -> list[Stream]:
        survivor = self.award.benefit.survivor
        return times(self._continued, survivor.share if survivor else 0.0)

    @cached_property
    def _member_alone(self) -> list[Stream]:
        return self.onset.streams(lambda lives, start: [Stream(lives.member(self._life), start)])

    @cached_property
    def _on_death(self) -> list[Stream]:
        return self.onset.on_death(self._life)

    @cached_property
    def _while_minors(self) -> list[Stream]:
        award, careers = self.award, self.award.careers
        # A death benefit with children has taken the married only.
        married = 1 if award.label.decrement == "death" else careers.group.married
        start = careers.group.start(award.offset)
        return times(streams.certain(careers.lives, start, careers.children.years), married)

    @cached_property
    def _refunded(self) -> list[Stream | LumpSum]:
        award, forms = self.award, list[Stream | LumpSum]()
        if award.benefit.refund_on_death:
            lives, life = award.careers.lives, while_waiting(award.label.decrement)
            forms += streams.refund_on_death(lives, lives.member(life), award.offset, award.wait)
        return forms + [LumpSum(award.offset)] * award.benefit.refund

    @cached_property
    def _payout(self) -> Payout:
        ends = self.award.benefit.ends_when
        return self.onset.payout(ends=ends.tree) if ends else self.onset.usual

    @cached_property
    def _converted(self) -> Payout:
        return self.onset.payout(starts=self._payout.increases.ends)

    @cached_property
    def _supplement(self) -> Payout:
        if (terms := self.award.benefit.supplement) is None:
            return self._level
        starts, ends = (x.tree if x else None for x in (terms.starts_when, terms.ends_when))
        return self.onset.payout(starts, ends, has_cola=terms.has_cola)

    @cached_property
    def _level(self) -> Payout:
        return self.onset.payout(has_cola=False)

    @cached_property
    def _death_benefit(self) -> DeathBenefit:
        return DeathBenefit(self.onset, self._life)
