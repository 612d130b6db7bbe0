"""A health plan with no pension of its own, whose employees retire under other systems' rules."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.assumptions import Assumptions
from entryage.plan.definition import Plan
from entryage.plan.health.program import Health
from entryage.plan.language.fields import Definitions
from entryage.plan.policy.funding import Funding
from entryage.plan.provisions.benefits import Benefit
from entryage.plan.provisions.formulas import Conditions, Formula
from entryage.plan.provisions.tiers import Tier
from entryage.plan.types import Name, Rate

# A plan with no trust is never funded, but the kernel reads a policy's cost method and groups.
NO_FUNDING = Funding.model_validate(
    {"amortization": {"method": "level_dollar", "periods": {"experience": {"years": 1}}}}
)


def _as_named(value: object) -> object:
    is_named = isinstance(value, dict) and not value.keys() & {"age", "service"}
    return value if is_named else {"normal": value}


class EmployeeGroup(Section):
    """Employees who may retire on the same terms, under whatever system they belong to."""

    definitions: Definitions = {}
    """The group's own named rules, which replace the plan's of the same name."""
    retirement: Annotated[
        dict[Name, Conditions],
        Field(min_length=1),
        BeforeValidator(_as_named, json_schema_input_type=dict[Name, Conditions] | Conditions),
    ]
    """When its system lets a member retire: a rule such as `age >= 55 and service >= 5`, which is
    named `normal`. Name several, as in `{normal: …, early: …}`, for rates to ask about with
    `eligible(normal)`."""

    @property
    def tier(self) -> Tier:
        ways = {
            name: Benefit(eligible=conditions, pension=Formula())
            for name, conditions in self.retirement.items()
        }
        return Tier(definitions=self.definitions, retirement=ways, pay_average_months=12)


class HealthAloneAssumptions(Assumptions):
    interest_rate: Rate | None = None  # type: ignore[assignment]


class HealthAlone(Plan):
    tiers: dict[Name, EmployeeGroup] = Field(min_length=1)  # type: ignore[assignment]
    assumptions: HealthAloneAssumptions
    funding: Funding | None = None  # type: ignore[assignment]
    health: Health

    def as_plan(self, bond_rate: float | None) -> Plan:
        """With no trust, its interest rate is the year's `bond_rate`."""
        rate = self.assumptions.interest_rate if self.has_trust else bond_rate
        stated = {key: getattr(self.assumptions, key) for key in self.assumptions.model_fields_set}
        stated["interest_rate"] = rate or 0.0
        own: dict[str, Any] = {
            "tiers": {name: group.tier for name, group in self.tiers.items()},
            "assumptions": Assumptions.model_construct(**stated),
            "funding": self.funding or NO_FUNDING,
        }
        return Plan.model_construct(**dict(self) | own)
