"""A health plan with no pension or trust, simple enough to be worked by hand.

Everyone retires at 60 and is covered until 65. In 2024's money, a year's claims are 10,000, the
premium is 6,000 and the retiree pays 3,000. So 3,000 is explicit subsidy, and 4,000 implicit.
"""

from tests.support.projects import Workspace

TREND = 1.05
PLAN = """\
name: Plain Health
has_pension: false
has_trust: false
tiers:
  staff: {retirement: age >= 60}
health:
  covers: {retirement: true}
  benefits:
    medical: {paid: before_medicare, spouse_goes_by: own_age, retiree_pays: 50%}
  premiums:
    medical: {year: 2024, trend: medical, claims: 10000, carriers: {ppo: {premium: {single: 500}}}}
  trend: {medical: {2024: 5%}}
assumptions:
  pay_increases: {general: 0}
  retirement: {last_age: 70, rates: 100%}
  mortality:
    active: &at_79 {rate: 100% if age >= 79 else 0}
    retired: *at_79
    disabled: *at_79
    beneficiary: *at_79
  timing: {decrements: start, payments_per_year: 1}
"""
HEADER = "member_id,status,sex,birth_date,tier,service,health_coverage,retirement_date\n"
IN_2024 = f"""{HEADER}\
far,active,M,1974-06-30,staff,10,single,
near,active,F,1965-06-30,staff,19,single,
retiree,retired,F,1962-06-30,staff,20,single,2022-06-30
"""
IN_2026 = f"""{HEADER}\
far,active,M,1974-06-30,staff,12,single,
near,retired,F,1965-06-30,staff,20,single,2025-06-30
retiree,retired,F,1962-06-30,staff,20,single,2022-06-30
"""
AGES_IN_2024 = {"far": 50, "near": 59, "retiree": 62}  # each was hired at 40


def future_costs(age, rate, year=2024, cost=7000):
    waits = [each - age for each in range(max(age, 60), 65)]
    return sum(cost * TREND ** (year - 2024 + wait) / (1 + rate) ** wait for wait in waits)


def annuity(years, rate):
    return sum((1 + rate) ** -each for each in range(years))


def service_cost(age, rate, year=2024):
    """The level amount from 40 to 59 that pays for the benefit."""
    at_entry = future_costs(age, rate, year) / (1 + rate) ** (age - 40)
    return at_entry / annuity(20, rate) * (age < 60)


def liability(age, rate, year=2024):
    return future_costs(age, rate, year) - service_cost(age, rate, year) * annuity(60 - age, rate)


def total(of, rate, year=2024):
    return sum(of(age + year - 2024, rate, year) for age in AGES_IN_2024.values())


def plain_plan(root):
    project = Workspace(root)
    project.write("plan.yaml", PLAN)
    project.write("2024/valuation.yaml", "valuation_date: 2024-06-30\nmunicipal_bond_rate: 4%\n")
    project.write("2024/census.csv", IN_2024)
    return project


def add_2025(project, more="", rate="4%"):
    dates = "valuation_date: 2024-06-30\nmeasurement_date: 2025-06-30"
    project.write("2025/valuation.yaml", f"{dates}\nmunicipal_bond_rate: {rate}\n{more}\n")


def add_2026(project, census=IN_2026, more=""):
    text = f"valuation_date: 2026-06-30\nmunicipal_bond_rate: 4%\n{more}\n"
    project.write("2026/valuation.yaml", text)
    project.write("2026/census.csv", census)
