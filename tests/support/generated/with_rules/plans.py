"""A whole plan folder."""

import yaml

from tests.support.generated.choices import VALUATION_DATE
from tests.support.generated.tables import write_mortality_tables
from tests.support.generated.with_rules.assumptions import generate_assumptions
from tests.support.generated.with_rules.draws import Draws
from tests.support.generated.with_rules.rules import CENSUS_COLUMNS, definitions
from tests.support.generated.with_rules.tables import write_tables
from tests.support.generated.with_rules.tiers import generate_tier

TIERS = ("general", "2-b")


class Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data):
        return True


def generate_plan(seed, plan_folder):
    """Write a plan folder with one valuation, and return plan.yaml as it reads back."""
    draw, year = Draws("plan", seed), str(VALUATION_DATE.year)
    for folder in ("tables", year):
        (plan_folder / folder).mkdir(parents=True, exist_ok=True)
    write_mortality_tables(draw, plan_folder / "tables")
    plan = {
        "name": f"Generated plan {seed}, in rules",
        "job_classes": ["fire", "police", "teacher"],
        "census_columns": CENSUS_COLUMNS,
        "definitions": definitions(draw),
        "tables": write_tables(draw, plan_folder / "tables"),
        "tiers": {
            name: generate_tier(Draws("tier", len(TIERS) * seed + n))
            for n, name in enumerate(TIERS)
        },
        "assumptions": generate_assumptions(draw),
        "funding": {
            "amortization": {"method": "level_dollar", "periods": {"experience": {"years": 20}}}
        },
    }
    increase = draw.deal("increase", {}, {}, {"benefit_increase": "2%"})
    valuation = {"valuation_date": VALUATION_DATE, **increase}
    (plan_folder / year / "valuation.yaml").write_text(yaml.safe_dump(valuation))
    text = yaml.dump(plan, Dumper=Dumper, sort_keys=False)  # the order of benefits matters
    (plan_folder / "plan.yaml").write_text(text)
    return yaml.safe_load(text)
