# San Juan Unified School District's retiree medical and dental plan, from MacLeod Watts's valuation
# as of June 30, 2024. Pages are the report's own. "Assumed" marks what it does not state.
format: 1
name: San Juan Unified School District Retiree Health Plan
has_pension: false # Employees belong to CalSTRS or CalPERS.
has_trust: false # Page 2.

definitions:
  # Page 25 gives this date for CalSTRS, and the same act (PEPRA) set CalPERS's.
  # Assumed: members joined their system when the District hired them, and all service is with it.
  is_classic: hire_date < 2013-01-01

# Page 25. Assumed: certificated employees are in CalSTRS, and the others in CalPERS.
tiers:
  certificated: &calstrs
    retirement: age >= 55 and service >= 5 or is_classic and age >= 50 and service >= 30
  classified:
    retirement: service >= 5 and (age >= 52 or is_classic and age >= 50)
  # Assumed: the report gives these three members no terms of their own.
  choices: *calstrs

census_columns:
  dental_only: {type: flag, default: no} # Page 22.

health:
  # Page 25. Assumed: all of `classified` are classified staff or Teamsters. Supervisors, managers,
  # and confidential and unrepresented employees qualify sooner, but are not counted.
  covers:
    retirement: age >= 55 and service >= 10 if tier == classified else service >= 5
    disability: service >= (10 if tier == classified else 5)
  # Page 25: the retiree's own premium, until 65. Spouses cost the District nothing (page 28).
  # Assumed: everyone is full time. Part-timers get their fraction, but are not counted.
  benefits:
    medical: {paid: before_medicare, spouse_goes_by: own_age}
    dental:
      paid: before_medicare
      spouse_goes_by: own_age
      # Assumed: every retiree with medical coverage has it. Page 22 says only that most do.
      enrolled_when: is_enrolled or dental_only
  # Page 25, a month. They rest on retirees' claims alone, and have no age factors (pages 1 and 26).
  # Assumed: those of 2024, which are not printed, are these less a year's first rate of trend.
  premiums:
    medical:
      year: 2025
      changes_in_month: 1
      trend: medical
      is_rated_apart: true
      carriers: # Assumed: equal shares. The premiums are under 3% apart.
        kaiser: {elected: 50%, premium: {single: 1317.90}}
        western: {elected: 50%, premium: {single: 1352.86}}
    dental:
      year: 2025
      changes_in_month: 1
      trend: dental
      is_rated_apart: true
      carriers:
        delta: {premium: {single: 60.35}}
  trend: # Page 27, whose years are one later: it names the January in which a rise takes effect.
    medical:
      2025: 6.0%
      2026: 5.5%
      2027: 5.4%
      2028: 5.3%
      2029: 5.2%
      2030: 5.1%
      2031: 5.0%
      2037: 4.9%
      2039: 4.8%
      2043: 4.7%
      2049: 4.6%
      2059: 4.5%
      2065: 4.4%
      2067: 4.3%
      2069: 4.2%
      2070: 4.1%
      2072: 4.0%
      2074: 3.9%
    dental: {2025: 3%}
  assumptions:
    participation: 100% if is_enrolled else 30% # Page 28.
    # The glossary (page 51) ends the spreading of cost at the last age that has a benefit.
    attribution_ends_at_age: 65

accounting:
  recognizes_whole_dollars: true # Page 16.

# The report prints sample rates. Assumed: those between are on a straight line, and beyond the
# samples the nearest holds.
tables:
  calpers_active_deaths: &linear {between: linear} # Page 28.
  calstrs_active_deaths: *linear
  calpers_retired_deaths: *linear # Page 29.
  calstrs_retired_deaths: *linear
  calpers_disabled_deaths: *linear
  calstrs_disabled_deaths: *linear # Without the first three years' rates, which are not printed.
  calpers_quitting_men: *linear # Page 30. The zeros are for members hired before 15.
  calpers_quitting_women: *linear
  calstrs_quitting: *linear
  calpers_classic_retiring: *linear # Page 31.
  calpers_pepra_retiring: *linear
  calstrs_classic_retiring_men: *linear # Page 32.
  calstrs_classic_retiring_women: *linear
  calstrs_pepra_retiring_men: *linear
  calstrs_pepra_retiring_women: *linear
  calpers_disability: *linear # Page 33.
  calstrs_disability: *linear

# Assumed: members leave in mid-year, and premiums are paid as each month begins.
assumptions:
  inflation: 2.5% # Page 27.
  pay_increases: {general: 3%} # Page 27.
  retirement:
    last_age: 80 # Page 31.
    rates:
      - {tiers: classified, when: is_classic, rate: "calpers_classic_retiring(age, service)"}
      - {tiers: classified, rate: "calpers_pepra_retiring(age, service)"}
      - {when: age >= 75, rate: 100%} # Page 32.
      - {sex: M, when: is_classic, rate: "calstrs_classic_retiring_men(age, service)"}
      - {sex: F, when: is_classic, rate: "calstrs_classic_retiring_women(age, service)"}
      - {sex: M, rate: "calstrs_pepra_retiring_men(age, service)"}
      - {sex: F, rate: "calstrs_pepra_retiring_women(age, service)"}
  termination:
    stops_at: retirement_eligibility # Assumed: whoever leaves once able to retire, retires.
    rates:
      - {tiers: choices, rate: 0} # Page 28. Their deaths in service are left in.
      - {tiers: classified, sex: M, rate: "calpers_quitting_men(age, service)"}
      - {tiers: classified, sex: F, rate: "calpers_quitting_women(age, service)"}
      - {rate: "calstrs_quitting(service, sex)"}
  disability:
    rates:
      - {tiers: choices, rate: 0}
      - {tiers: classified, rate: "calpers_disability(age, sex)"}
      - {rate: "calstrs_disability(age, sex)"}
  # Assumed: MP-2020 stands for the firm's own scale, which starts from MP-2021 (page 50) and is not
  # printed. It is the latest that comes with entryage. The base years are page 28's.
  mortality:
    active:
      - when: tier == classified
        rate: calpers_active_deaths(age, sex)
        improvement: &from_2017 {scale: MP-2020, base_year: 2017}
      - rate: calstrs_active_deaths(age, sex)
        improvement: &from_2020 {scale: MP-2020, base_year: 2020}
    retired: &retired
      - when: tier == classified
        rate: calpers_retired_deaths(age, sex)
        improvement: *from_2017
      - rate: calstrs_retired_deaths(age, sex)
        improvement: *from_2020
    beneficiary: *retired
    disabled:
      - when: tier == classified
        rate: calpers_disabled_deaths(age, sex)
        improvement: *from_2017
      - rate: calstrs_disabled_deaths(age, sex)
        improvement: *from_2020
