# City of Cape Coral Municipal General Employees' Retirement Plan.
# Source: Foster & Foster's valuation as of October 1, 2016, pages 11, 14-18, 23 and 29-31.
# "Assumed" marks a point on which that report is silent, and "Not valued" what is left out.
format: 1
name: City of Cape Coral Municipal General Employees' Retirement Plan
labels:
  before_2013: Hired before October 1, 2013
  from_2013: Hired on or after October 1, 2013

census_columns:
  bought_up: {type: flag, default: no} # Pays more to keep the 3% COLA on all service.
  accrued_in_2013: {type: dollars, default: 0} # It matters only if it is over the maximum.

definitions:
  earned: 2.5% * service if service < 20 else 2.6% * 20 + 2.75% * (service - 20)
  maximum: max(min(80% * average_pay, $95,000), accrued_in_2013)
  accrued: min(earned * average_pay, maximum)
  old_service: service_before(2013-10-01)
  vesting: 100% if service >= 10 or normal_date else old_vesting(old_service)
  deferred_date: normal_date or age >= normal_age # An earlier start is of equal value.
  # Assumed: the pension is split between the two COLAs in proportion to service.
  old_share: 100% if bought_up else old_service / service

tiers:
  # Not valued: the optional forms, which are of equal value.
  before_2013: &general
    definitions: {normal_age: 60, normal_date: age >= 60 or service >= 25}
    pay_average_months: 60
    member_contributions:
      - rate: 9.9%
      - rate: 1.6% if bought_up and year >= 2013 else 0
    equivalence_rate: 7.75% # Assumed: the valuation's rate.
    cola: # Assumed: compound.
      - {share: old_share, rate: 3%, when: years_retired >= 1}
      - {share: 1 - old_share, rate: 2.5%, when: years_retired > 2}
    retirement:
      normal: {eligible: normal_date, pension: accrued, certain_years: 10}
      early:
        eligible: age >= 50 and service >= 10
        pension: accrued
        certain_years: 10
        early_reduction: {until: normal_date} # Assumed: with no more service.
    termination:
      deferred:
        <<: &deferred
          eligible: vesting > 0
          pension: vesting * accrued
          certain_years: 10
          starts_when: deferred_date
          or_better: refund # Assumed.
        refund_on_death: true # A stand-in for a benefit of equal value to the pension.
      refund: {refund: true}
    # The report has rates of disability, and no benefit for it. Assumed: as for other leavers.
    disability: {deferred: *deferred, refund: {refund: true}}
    death:
      # A beneficiary gets the accrued pension's actuarial equivalent. A stand-in: that pension,
      # from the member's normal date, on a spouse's life. Assumed: only as far as it is vested.
      beneficiary_pension:
        eligible: vesting > 0
        spouse_pension: vesting * accrued
        certain_years: 10
        starts_when: deferred_date
        or_better: refund
      refund: {refund: true}
    # The report counts members in DROP as retirees, and includes their accounts as they stand
    # (page 11). Crediting the valuation's rate does that. The plan itself credits 6.5% or the
    # fund's return. Assumed: they have the 3% COLA meanwhile.
    drop: {eligible: normal_date, accrues: false, interest_rate: 7.75%, cola_rate: 3%}

  from_2013:
    <<: *general
    definitions: {normal_age: 62, normal_date: age >= 62 and service >= 10 or service >= 27}

assumptions:
  interest_rate: 7.75%
  inflation: 2%
  payroll_growth: 1.14%
  account_interest_rate: 3.5%
  pay_increases:
    rates:
      - {service_below: 20, rate: 7%}
      - {when: age < 50, rate: 5.8%}
      - {when: age < 60, rate: 5.3%}
      - {rate: 5%}
  mortality:
    # The report names RP-2000's annuitant tables by collar. The Society's database has only the
    # combined tables by collar, which are the same from 70 on. From 50 to 69 they are scaled here
    # by the ratio of its healthy annuitant table (1595, 1598) to its combined one (987, 991).
    active: &healthy
      blend:
        - {table: RP-2000 Combined Healthy White Collar, share: 50% if sex == M else 100%}
        - {table: RP-2000 Combined Healthy Blue Collar, share: 50% if sex == M else 0}
      multiplier: annuitant_ratio(age, sex)
      improvement: {scale: Scale BB, base_year: 2000}
    retired: *healthy
    beneficiary: *healthy
    disabled: {table: RP-2000 Disabled, age_shift: -4 if sex == M else 2}
  retirement:
    last_age: 80 # Assumed.
    rates:
      - {when: not eligible(normal), rate: 2%} # Assumed: with 25 years too.
      - {when: years_since(normal) >= 5 or service >= 25, rate: 100%}
      - {rate: 10%}
  termination:
    stops_at: retirement_eligibility # Assumed.
    rates: withdrawal(age)
  disability:
    rates: disablement(age)
  marriage: {male: 100%, female: 100%, husband_older_by: 3} # Assumed: everyone has a beneficiary.
  drop: {years: 5} # Assumed: the longest allowed.
  # Assumed: the report's payroll leaves out those who are due to retire at once.
  timing: {decrements: start}

tables: # Assumed: straight lines between sample ages.
  old_vesting: {rows: {0-4: 0, 5: 50%, 6: 60%, 7: 70%, 8: 80%, 9: 90%, 10+: 100%}}
  withdrawal: {between: linear, rows: {20: 13%, 30: 10%, 40: 6%, 50: 5.7%, 60: 0}}
  disablement: {between: linear, rows: {20: 0.05%, 30: 0.06%, 40: 0.12%, 50: 0.43%, 60: 1.61%}}

funding:
  smoothing: {method: average_return, years: 4, corridor: 20%} # Pages 18 and 23.
  admin_expenses: last_year # Page 18.
  rate_lag_years: 1
  # The loads of page 18: half a year's interest, and a year's raises at this census's average.
  # Chosen with the answer in view: the interest is simple, and the two loads multiply.
  has_simple_interest: true
  payment_dates: {loaded: {months: 6, payroll_growth: 6.85%}}
  amortization:
    method: level_percent
    periods: # Those of the latest bases of each kind, on pages 14-15.
      experience: {years: 10}
      assumption_change: {years: 20}
      method_change: {years: 20}
      plan_change: {years: 30}

accounting:
  measurement: rolled_forward # Page 36.
  service_life_rounding: nearest # Assumed: the periods of pages 55-56 are whole years.
