# A small, made-up retiree health plan of the usual kind: employees who retire from service may stay
# on the employer's insurance until Medicare. Rename its folder, then replace these figures.
# docs/health.md in the entryage repository lists every key.
format: 1
name: Starter Health Plan
has_pension: false # Employees' pensions come from state systems, which value them themselves.
has_trust: false # Benefits are paid as they fall due, and discounted at the year's bond rate.

# Each group, by its code in the census's `tier` column, and when its system lets a member retire.
tiers:
  general:
    retirement: age >= 55 and service >= 10 or age >= 62 and service >= 5
  police:
    retirement: age >= 50 and service >= 20 or age >= 60 and service >= 5

census_columns:
  full_time: {type: number, default: 1} # 0.5 for half time.

health:
  covers: # Those who quit, or die in service, have nothing.
    retirement: service >= 10
    disability: service >= 10 or tier == police
  benefits:
    medical:
      paid: before_medicare
      spouse_goes_by: own_age # A younger spouse stays on until their own 65th birthday.
      retiree_pays: 25% if service >= 20 else 100% # Even at 100%, there is an implicit subsidy.
      spouse_pays: 100%
      prorated_by: full_time
    life:
      eligible: hire_date < 2012-01-01
      life_insurance: $5,000
  premiums: # A month, as employees and retirees are both charged.
    medical:
      year: 2024
      changes_in_month: 1
      trend: medical
      carriers:
        ppo: {elected: 60%, premium: {single: 890, two_party: 1870, family: 2490}}
        hmo: {elected: 40%, premium: {single: 720, two_party: 1510, family: 2020}}
  trend: # Each rate raises that year's premiums to the next year's.
    medical: {2024: 7%, 2026: 6.5%, 2028: 5.5%, 2031: 5%, 2040: 4.5%}
  assumptions:
    participation: (85% if service >= 20 else 45%) if is_enrolled else 10%
    spouse_coverage: 60% if covers_spouse else 10%
    age_factors:
      medical: # How claims vary with age. Their level comes from the premiums and the census.
        scaled_to_premiums: true
        retiree:
          male: {20: 0.40, 30: 0.50, 40: 0.75, 50: 1.20, 55: 1.55, 60: 2.00, 64: 2.45}
          female: {20: 0.65, 30: 1.10, 40: 1.15, 50: 1.45, 55: 1.65, 60: 1.95, 64: 2.30}

# Rates of leaving and dying are those of the systems' own valuations.
assumptions:
  pay_increases: {general: 3.5%} # Costs are spread as a level share of pay.
  retirement:
    last_age: 70
    rates:
      - {tiers: police, rate: retiring.police(age)} # tables/retiring.csv
      - {rate: retiring.general(age)}
  termination:
    stops_at: retirement_eligibility
    rates:
      - {tiers: police, rate: quitting.police(service)}
      - {rate: quitting.general(service)}
  disability:
    rates: [{tiers: police, rate: 0.4%}, {rate: 0.1%}]
  mortality: # `entryage tables WORDS` finds a table's name.
    active: {table: PubG-2010 Employee, improvement: &scale {scale: Scale MP-2020, base_year: 2010}}
    retired: &retired {table: PubG-2010 Retiree, improvement: *scale}
    beneficiary: *retired
    disabled: {table: PubNS-2010 Disabled Retiree, improvement: *scale}
  marriage: {husband_older_by: 2}
