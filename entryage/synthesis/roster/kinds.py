"""The kinds of people in a status, by their codes, and the share of each before any count."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod

import polars as pl

from entryage.plan.definition import Plan
from entryage.plan.provisions.tiers import Tier
from entryage.synthesis import defaults
from entryage.synthesis.published.source import PublishedTables
from entryage.synthesis.roster.enrollment import can_be, carriers, coverages

Shares = Mapping[str, float]
NONE: Shares = {"": 1}
RARE = 1e-3  # as a count of people, or a share: possible, if a table calls for it


@dataclass(frozen=True)
class Kinds:
    source: PublishedTables
    actives: pl.DataFrame | None = None  # once they are drawn, for the others to resemble

    @property
    def labels(self) -> list[str]:
        usual = ("status", "tier", "employer", "job_class", "sex", "form")
        return list(dict.fromkeys((*usual, *self.source.labels.codes)))

    def of(self, status: str) -> pl.DataFrame:
        """`share` adds up to the same in each tier, and `tier_share` is that tier's weight."""
        schema = dict.fromkeys(self.labels, pl.String) | {"share": pl.Float64}
        kinds = pl.DataFrame(list(self._rows(status)), schema, orient="row").filter(
            pl.col("share") > 0, can_be(self.source, status)
        )
        tiers = self._as_actives("tier", list(self.source.basis.plan.tiers))
        return kinds.with_columns(
            tier_share=pl.col("tier").replace_strict(tiers, return_dtype=pl.Float64)
        )

    def _rows(self, status: str) -> Iterator[tuple[str | float, ...]]:
        plan, shared = self.source.basis.plan, [self._sexes(status), self._forms(status)]
        shared += [self._own_codes(name, status) for name in self.labels[6:]]
        for name in (name for name, tier in plan.tiers.items() if _provides(plan, tier, status)):
            for employer, share in self._as_actives("employer", plan.employers, tier=name).items():
                if plan.cost_groups_of(name, employer or None):
                    choices = (x.items() for x in (self._classes(name, employer, status), *shared))
                    for codes, shares in (zip(*each, strict=True) for each in product(*choices)):
                        yield status, name, employer, *codes, share * prod(shares)

    def _as_actives(self, label: str, codes: list[str], **among: str) -> Shares:
        actives = (
            self.actives.filter(**among) if self.actives is not None and among else self.actives
        )
        counts = {} if actives is None else dict(actives[label].value_counts().rows())
        return _scaled({code: counts.get(code, 0) + RARE for code in codes}) or NONE

    def _classes(self, tier: str, employer: str, status: str) -> Shares:
        classes, settings = self.source.basis.plan.job_classes, self.source.settings
        for mix in settings.job_classes:
            if mix.tier in (None, tier) and mix.employer in (None, employer):
                is_counted = self.source.goes_by("job_class", status)
                return _scaled(dict.fromkeys(classes, RARE * is_counted) | mix.members)
        return self._as_actives("job_class", classes, tier=tier, employer=employer)

    def _sexes(self, status: str) -> Shares:
        stated = self.source.settings.female_share
        women = defaults.FEMALE_SHARE if stated.members is None else stated.members
        if stated.members is None and self.actives is not None:
            women = self._as_actives("sex", ["M", "F"])["F"]
        if status == "beneficiary":
            usual = defaults.survivors_female_share(women)
            women = usual if stated.beneficiaries is None else stated.beneficiaries
        least = RARE * self.source.goes_by("sex", status)
        return _scaled({"M": max(1 - women, least), "F": max(women, least)})

    def _forms(self, status: str) -> Shares:
        """Only where a table counts them. Most beneficiaries come from a joint form."""
        if not self.source.goes_by("form", status):
            return NONE
        forms = self.source.settings.forms.items()
        is_survivor = status == "beneficiary"
        return _scaled(
            {x: 1 if own.survivor_share or not is_survivor else 0.05 for x, own in forms}
        )

    def _own_codes(self, name: str, status: str) -> Shares:
        if not self.source.goes_by(name, status):
            return NONE
        if name == "health_coverage":
            return _scaled(dict.fromkeys(coverages(self.source, status), 1))
        if name == "health_carrier":
            return {"": 1} | {x: max(own, RARE) for x, own in carriers(self.source, status).items()}
        column = self.source.basis.plan.census_columns[name]
        return _scaled({x: 1 if x == column.default_value else RARE for x in column.known})


def _provides(plan: Plan, tier: Tier, status: str) -> bool:
    needed = {
        "drop": tier.drop,
        "after_drop": tier.drop and tier.drop.after,
        "deferred": tier.first_pension("termination") or not plan.has_pension,
        "refund_due": plan.has_pension,
    }
    return bool(needed.get(status, True))


def _scaled(weights: Mapping[str, float]) -> Shares:
    return {code: weight / sum(weights.values()) for code, weight in weights.items()}
