"""The retiree health benefits under a plan's `health` key."""

from collections.abc import Iterator
from dataclasses import fields, replace

import numpy as np
import polars as pl

from entryage.plan.basis import Basis, with_health
from entryage.plan.checks.health_cautions import misdated_amounts
from entryage.plan.health.program import PROVISIONS
from entryage.plan.policy.accounting import ProjectedContributions
from entryage.plan.policy.forecast import Forecast
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.contingencies.group import Enrollment
from entryage.valuation.contingencies.rows import Rows
from entryage.valuation.health import cautions, enrollment, flows
from entryage.valuation.health.amendments import amended_premiums
from entryage.valuation.health.amounts import stepped
from entryage.valuation.health.attribution import costs_still_owed
from entryage.valuation.health.cautions import Valuer, ValuerOn
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments.flows import CashFlows
from entryage.valuation.programs.program import ByBenefit, Change, Key, Program


class HealthProgram(Program):
    annual_cost = "annual_opeb_cost"
    pays_pensions = False
    measures = ("implicit_pvfb", "implicit_tpl", "implicit_service_cost")
    group_keys = tuple(field.name for field in fields(Enrollment))
    row_keys = ("health_service", "years_retired")

    @property
    def tiers(self) -> list[str] | None:
        return self.basis.health.tiers

    def provided_for(self, members: pl.DataFrame) -> pl.DataFrame:
        is_active = (pl.col("status") == "active") & self.basis.health.is_open_to_all
        return members.filter((pl.col("pvfb") != 0) | is_active)

    def participants(self, census: pl.DataFrame, paid: Valuer, pvfb: Valuer) -> pl.DataFrame:
        return enrollment.participants(census, self.basis.at_census, paid, pvfb)

    def keys(self) -> dict[str, pl.Expr]:
        by_class = {"job_class": pl.col("job_class")} if self.basis.health.goes_by_job_class else {}
        of_pensions = ("termination_pension", "years_paid", "past_service", "years_out")
        unused = dict.fromkeys(of_pensions, pl.lit(0, pl.Int64))
        return by_class | unused | enrollment.enrollment(self.basis)

    @property
    def needs_years_left(self) -> pl.Expr:
        waits = self.basis.health.starts_with_pension
        return pl.col("status").is_in(["drop", *["deferred"] * waits])

    def shares(self) -> dict[str, pl.Expr]:
        return {"frozen": enrollment.frozen_share(self.basis.health)}

    @property
    def terms(self) -> object:
        health, covered = self.basis.health, self.basis.covered_group
        group = covered() if covered and health.derives_claims else None
        return dict(health) | {"funding": None, "accounting": None, "group": group}

    def entry_age(self, careers: Careers) -> EntryAge:
        return flows.HealthEntryAge(careers)

    def in_drop(self, rows: Rows) -> tuple[CashFlows, Array]:
        members = flows.InDrop.of(rows)
        return members.cash_flows, members.leaving

    def former_members(self, rows: Rows, status: str) -> CashFlows:
        return flows.FormerMembersHealth(rows, status).cash_flows

    def costs_owed(self, costs: ByBenefit, pvfb: ByBenefit, pv_pay: Array, key: Key) -> ByBenefit:
        return costs_still_owed(costs, pvfb, pv_pay, key("age") >= self.basis.health.medicare_age)

    def amended(self, basis: Basis) -> Basis:
        """A new benefit brings its premiums and trend with it."""
        then, now = basis.health, self.basis.health
        premiums = {name: amended_premiums(name, then, now) for name in now.premiums}
        terms = {key: getattr(now, key) for key in PROVISIONS}
        return with_health(basis, **terms, premiums=premiums, trend=now.trend | then.trend)

    def repricing(self, amended: Basis) -> Iterator[Change]:
        repriced = with_health(amended, premiums=self.basis.health.premiums)
        repriced = replace(repriced, covered_group=self.basis.covered_group)
        yield "premiums", amended, repriced
        yield "trend", repriced, with_health(repriced, trend=self.basis.health.trend)

    def assumption_changes(self, start: Basis) -> Iterator[Change]:
        own = start.health.assumptions
        for name, value in self.basis.health.assumptions:
            if value != getattr(own, name) and name not in ("interest_rate", "husband_older_by"):
                own = own.model_copy(update={name: value})
                yield name, start, (start := with_health(start, assumptions=own))

    def at_trend(self, change: float) -> Basis:
        """From the valuation date on. The years that have passed keep their rates."""
        today, shifted = self.basis.year_beginning, {}
        for name, trend in self.basis.health.trend.items():
            years = np.array(sorted({*trend, today - 1, today}))
            rates = stepped(trend, years) + change * (years >= today)
            shifted[name] = dict(zip(years.tolist(), rates.tolist(), strict=True))
        return with_health(self.basis, trend=shifted)

    def cautions(
        self, census: pl.DataFrame, members: pl.DataFrame, pvfb_on: ValuerOn, prior: Basis
    ) -> Iterator[str]:
        yield from cautions.negative_liabilities(members)
        yield from cautions.unvalued_subsidies(census, pvfb_on(self.basis))
        yield from cautions.unvalued_coverage(census, self.basis, pvfb_on)
        yield from cautions.claims_below_premiums(members, self.basis)
        yield from misdated_amounts(prior.health, self.basis.health, self.basis.year_beginning)

    def contributions_in(self, forecast: Forecast) -> ProjectedContributions:
        return forecast.contributions if self.basis.governs_trust else forecast.health_contributions
