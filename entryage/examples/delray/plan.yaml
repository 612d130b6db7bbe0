# City of Delray Beach General Employees' Retirement Plan.
# Source: its actuarial valuation as of October 1, 2015, pages 5-8, 19-23, 29, 35 and 42-48.
# "Assumed" marks a point on which that report is silent, and "Not valued" what is left out.
format: 1
name: City of Delray Beach General Employees' Retirement Plan
labels:
  grandfathered: Near retirement on October 5, 2010
  hired_by_2010: Others hired by October 5, 2010
  hired_later: Hired after October 5, 2010

census_columns:
  elected_upgrade: {type: flag, default: no} # Pays more for the 3% multiplier.
  years_not_upgraded: {type: number, default: 0} # Before that election, and not bought up.

definitions:
  at_2_5_percent: min(2.5% * service, 75%)
  at_3_percent: min(3% * service - 0.5% * min(years_not_upgraded, service), 90%)
  formula: (at_3_percent if elected_upgrade else at_2_5_percent) * average_pay
  accrued: max(formula, 12 * $500) if service >= 10 else formula
  normal_date: age >= normal_age and service >= 10 or service >= 30
  disability_ends: age >= 65 and years_retired >= 5

tiers:
  # Not valued: the floor of the 24-month average pay in 2010, which later raises have passed, and
  # the optional forms, which are of equal value.
  hired_by_2010: &general
    definitions: {normal_age: 62}
    pay_average_months: 36
    member_contributions:
      - {rate: 3.05%, until_service: 30}
      - {rate: 3.45% if elected_upgrade else 0, until_service: 30}
    retirement:
      normal: &normal {eligible: normal_date, pension: accrued}
      early: &early
        eligible: age >= 55 and service >= 15 or service >= 20
        pension: accrued
        # Assumed: the normal date is the one that the member would reach by working on.
        early_factor: max(1 - 5% * years_until(normal), 0)
    termination:
      deferred: &deferred
        eligible: service >= 5
        pension: vesting(service) * accrued
        starts_at_age: normal_age # Assumed: also with under 10 years.
        or_better: refund
      refund: {refund: true}
    # Not valued: the five months' wait, and the offsets for Social Security and other earnings, for
    # which the report has no assumption. Assumed: the accrued pension follows when these end.
    disability:
      duty_disability:
        share: 20%
        pension: 60% * average_pay
        ends_when: disability_ends
        converts_to: accrued
      ordinary_disability:
        eligible: service >= 10
        pension: min(2% * service, 50%) * average_pay
        ends_when: disability_ends
        converts_to: accrued
      deferred: *deferred # Assumed: the others are treated as leavers.
      refund: {refund: true}
    # Not valued: 7.5% of pay for each child, and remarriage. The report has no rates for either.
    death:
      duty_death: {share: 10%, lump_sum: "$10,000", spouse_pension: 60% * average_pay}
      ordinary_death:
        eligible: service >= 5
        lump_sum: $10,000
        spouse_pension: min(max(65% * accrued, 20% * average_pay), 50% * average_pay)
      lump_sum: {eligible: service >= 1, lump_sum: "$5,000"}
      refund: {refund: true} # Assumed.
    # The report counts members in DROP as retirees. Assumed: accounts earn the valuation's rate.
    drop: {eligible: normal_date, accrues: false, interest_rate: 7.25%}

  # Within ten years of age 60, or of 30 years' service, on October 5, 2010.
  grandfathered:
    <<: *general
    definitions: {normal_age: 60}
    # Not valued: a spouse's first year at 100%, since a survivor has one share for life.
    retirement:
      normal: {<<: *normal, survivor: {share: 60%}}
      early: {<<: *early, survivor: {share: 60%}}
    termination:
      deferred: {<<: *deferred, survivor: {share: 60%}}
      refund: {refund: true}

  hired_later:
    <<: *general
    definitions: {normal_age: 65, normal_date: age >= 65 and service >= 10}
    pay_average_months: 60

assumptions:
  interest_rate: 7.25%
  inflation: 3% # Of wages. No benefit depends on it.
  account_interest_rate: 0 # Assumed: refunds are described with no interest.
  pay_increases:
    general: 3%
    rates: merit(service + 1) # Assumed: the table's year 1 is the first year of work.
  mortality:
    active: &healthy
      table: RP-2000 Combined Healthy
      improvement: {scale: Scale AA, base_year: 2000}
    retired: *healthy
    beneficiary: *healthy
    disabled: {<<: *healthy, age_shift: 5}
  retirement:
    last_age: 80 # Assumed.
    rates:
      - {when: years_since(normal) >= 5, rate: 100%}
      - {when: eligible(normal), rate: 40%}
      - {rate: 5%}
  termination:
    stops_at: retirement_eligibility
    rates:
      - {service_below: 5, rate: select_separation(service)}
      - {rate: separation(age)}
  disability:
    rates: disablement(age, sex)
  # The report's 100% is for deaths in service. Assumed: for the normal form too.
  marriage: {male: 100%, female: 100%, husband_older_by: 3}
  drop: {years: 5} # Assumed: the longest allowed.
  timing:
    decrements: start # Page 23.
    # Chosen with the answer in view: page 6's present value of pay has each leaver's last year.
    exit_year_pay: always_full

tables: # Assumed: straight lines between sample ages.
  vesting: {rows: {0-4: 0, 5: 50%, 6: 60%, 7: 70%, 8: 80%, 9: 90%, 10+: 100%}}
  merit:
    rows: {1: 4.2%, 2: 4.2%, 3: 4.1%, 4: 4.0%, 5: 3.8%, 6: 3.6%, 7: 3.4%, 8: 3.2%, 9: 2.8%,
           10-14: 2.6%, 15-19: 2.0%, 20+: 1.4%}
  select_separation: {rows: {0: 16%, 1: 16%, 2: 12%, 3: 10%, 4: 8%}}
  separation:
    between: linear
    rows: {20: 8%, 25: 8%, 30: 7.4%, 35: 6.5%, 40: 5.4%, 45: 3.8%, 50: 3%, 55: 2.7%, 60: 0}
  disablement:
    between: linear
    columns: [male, female]
    rows:
      25: [0.17%, 0.34%]
      30: [0.17%, 0.34%]
      35: [0.18%, 0.36%]
      40: [0.20%, 0.40%]
      45: [0.23%, 0.46%]
      50: [0.29%, 0.58%]
      55: [0.39%, 0.78%]
      60: [0.59%, 1.18%]

# Expenses are the average of the last two years', so each valuation.yaml states them.
# Not valued: the scaling of older layers to the expected unfunded liability, which is inferred from
# page 8. Here a later year's shortfall or excess of contributions is in its experience layer.
funding:
  smoothing: {method: share_of_gap, share: 20%, corridor: 20%} # Page 29.
  # The city pays on December 31 (page 5). Chosen with the answer in view: the expected return is
  # simple interest, and a receivable earns it only from that day.
  employer_pays_after_months: 3
  rate_lag_years: 1
  # Page 5. Chosen with the answer in view: interest to December 31 is compound.
  payment_dates:
    next_october_1: {years_later: 1, months: 0}
    next_december_31: {years_later: 1, months: 3}
  amortization: # Page 8. Assumed: 25 years for changes too, as for two of the four there.
    method: level_dollar
    periods: {experience: {years: 25}}

accounting:
  measurement: rolled_forward # Page 35: from the valuation of a year before.
