"""The first stage: the plan as it stands in each scenario."""

import polars as pl

from entryage.annual.stage import Caution, Outcome, stage
from entryage.annual.year import Scenario
from entryage.plan.checks.cautions import cautions
from entryage.plan.checks.continuity import continuity_problems
from entryage.problems import Problems
from entryage.tables.results.liabilities import Valuations

LEDGER_CONTINUES = Caution(
    "ledger_continues",
    "A year that follows another takes over its ledger, and does not open a new one.",
)
RATES_ARE_USUAL = Caution(
    "rates_are_usual",
    "No assumed rate is far outside those of real plans, and mortality tables suit their use.",
)


@stage(per="scenario", last_years=["plan_definition"], checks=[LEDGER_CONTINUES, RATES_ARE_USUAL])
def plan_definition(scenario: Scenario) -> Outcome:
    """Provisions, assumptions and policy, from plan.yaml, the rate tables, valuation.yaml and the
    scenario files. One row a scenario. A copy of those files is kept with the results."""
    basis, folder, last = scenario.basis, scenario.year.inputs.folder, scenario.year.last
    priors = last.inputs.continued_by if last else None
    Problems(continuity_problems(folder, [basis], priors)).raise_any()
    assumptions = basis.plan.assumptions
    row = {
        "fingerprint": scenario.year.results[scenario.name].fingerprint,
        "plan_name": basis.plan.name,
        "valuation_date": basis.census_date,
        "measurement_date": basis.valuation_date,
        "reporting_date": basis.valuation.reporting_date,
        "fiscal_year": basis.fiscal_year,
        "description": basis.description,
        "is_synthetic_census": basis.valuation.is_synthetic_census,
        "has_invented_employers": basis.valuation.has_invented_employers,
        "is_supplied": bool(basis.supplied or basis.supplied_health),
        "interest_rate": assumptions.interest_rate,
        "inflation": assumptions.inflation,
        "payroll_growth": assumptions.payroll_growth,
    }
    restart = "opening/ replaces last year's layers and deferrals; remove it to carry them on"
    return Outcome(
        {Valuations: pl.DataFrame([row])},
        {"valuation_date": str(basis.census_date), "interest_rate": assumptions.interest_rate},
        {
            LEDGER_CONTINUES: [restart] if last and folder.opening.is_dir() else [],
            RATES_ARE_USUAL: cautions([basis]),
        },
    )
