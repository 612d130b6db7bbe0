# City of Waltham Contributory Retirement System, under Chapter 32 of Massachusetts' General Laws.
# Source: its actuarial valuation as of January 1, 2017, Exhibits 5 and 6 and pages 8-10.
# "Assumed" marks a point on which that report is silent, and "Not valued" what is left out.
format: 1
name: City of Waltham Contributory Retirement System
labels:
  group_1: Group 1, general
  group_2: Group 2, hazardous duty
  group_4: Group 4, police and fire

census_columns:
  veteran: {type: flag, default: no}

definitions:
  is_new: hire_date >= 2012-04-02
  # Assumed: 9% starts in July 1996, a year that the report lists under both rates.
  base_rate: >-
    5% if hire_date < 1975-01-01 else 7% if hire_date < 1984-01-01 else
    8% if hire_date < 1996-07-01 else 6% if is_new and tier == group_1 and service >= 30 else 9%
  benefit_rate: >-
    rate_before_2012(age, tier) if not is_new else
    rate_under_30_years(age, tier) if service < 30 else rate_from_30_years(age, tier)
  # Assumed: Chapter 32's maximum of 80%, which the summary omits.
  accrued: min(benefit_rate * service, 80%) * average_pay
  raised: accrued(age = max(age, 60 if is_new else 55))
  # Assumed: new members of Groups 2 and 4 cannot retire before the first age with a benefit rate.
  first_age: 60 if tier == group_1 else 55 if tier == group_2 else 50
  # Of disabilities. Assumed: of deaths too.
  on_duty: 90% if tier == group_4 else 80%

tiers:
  # Not valued: Options B and C, which are of equal value to the life annuity; vesting after six
  # years on dismissal; and children's allowances. The report has no rates for any of them.
  group_1: &chapter_32
    pay_average_months: 60 if is_new else 36
    member_contributions:
      - rate: base_rate
      - amount: 2% * max(pay - $30,000, 0) if hire_date >= 1979-01-01 else 0
    equivalence_rate: 7.75% # Assumed: the valuation's rate.
    cola: {rate: 3%, on_first: 14000, when: years_retired >= 1}
    retirement:
      superannuation:
        eligible:
          - not is_new and (service >= 20 or age >= 55 and service >= 10)
          - hire_date < 1978-01-01 and age >= 55
          - is_new and age >= first_age and (service >= 20 or age >= 55 and service >= 10)
        pension: accrued
    termination:
      deferred:
        eligible: service >= 10
        pension: accrued
        starts_at_age: max(55, first_age) if is_new else 55
        refund_on_death: true
        or_better: refund # Assumed.
      refund: {refund: true}
    disability:
      accidental_disability: {share: on_duty, pension: 72% * pay + annuity(account)}
      ordinary_disability:
        eligible: service >= 10
        pension: max(50% * pay + annuity(account), raised) if veteran else raised
      refund: {refund: true}
    death:
      occupational_death: {share: on_duty, spouse_pension: 72% * pay, refund: true}
      option_c:
        eligible: service >= 2
        spouse_pension: max(reduced(raised), 12 * $250) # Assumed: at the age used for disability.
        as_joint_survivor: 66.667%
      refund: {refund: true}
  group_2: *chapter_32
  group_4: *chapter_32

assumptions: # Assumed: Group 2 has the general employees' rates. Members leave in mid-year.
  interest_rate: 7.75%
  inflation: 3% # Assumed: the COLA's rate. No benefit depends on it.
  payroll_growth: 3.5%
  account_interest_rate: 3.5% # Assumed.
  pay_increases: {general: 3.5%}
  mortality:
    active:
      table: RP-2014 Blue Collar Employee
      improvement: &from_2014 {scale: MP-2014, base_year: 2014}
    beneficiary: &blue_collar
      table: [RP-2014 Blue Collar Healthy Annuitant, RP-2014 Blue Collar Employee]
      improvement: *from_2014
    # Assumed: "RP-2000" is the combined healthy table, projected from 2000.
    retired: &rp_2000
      table: RP-2000 Combined Healthy
      improvement: {scale: MP-2014, base_year: 2000}
      age_shift: (3 if sex == M else 6) if tier == group_4 else (5 if sex == M else 3)
    deferred: *blue_collar # Assumed.
    disabled: {<<: *rp_2000, age_shift: 2 if tier == group_4 else 6}
  retirement:
    last_age: 80 # Assumed: for new members too, whose printed rate at 80 is under 100%.
    rates:
      - {when: age < 50, rate: 0} # Assumed: the tables start at 50.
      - {when: is_new, tiers: group_4, rate: retiring_from_2012.police_fire(age)}
      - {when: is_new, sex: M, rate: retiring_from_2012.male(age)}
      - {when: is_new, sex: F, rate: retiring_from_2012.female(age)}
      - {tiers: group_4, rate: retiring_before_2012.police_fire(age)}
      - {sex: M, rate: retiring_before_2012.male(age)}
      - {sex: F, rate: retiring_before_2012.female(age)}
  termination:
    rates:
      - {when: eligible(retirement) and age >= 50, rate: 0} # Assumed.
      - {tiers: group_4, rate: withdrawal.police_fire(service)}
      - {rate: withdrawal.general(service)}
  disability:
    rates:
      - {tiers: group_4, rate: disablement.police_fire(age)}
      - {rate: disablement.general(age)}
  marriage: {male: 80%, female: 80%, husband_older_by: 3}

tables: # Assumed: straight lines between sample rates, and the last holds beyond them.
  rate_under_30_years: {if_empty: nearest}
  rate_from_30_years: {if_empty: nearest}
  withdrawal:
    between: linear
    columns: [general, police_fire]
    rows:
      0: [0.2080, 0.1500]
      5: [0.1020, 0.1000]
      10: [0.0650, 0.0600]
      15: [0.0417, 0.0600]
      20: [0.0400, 0]
      30: [0, 0]
  disablement:
    between: linear
    columns: [general, police_fire]
    rows:
      20: [0.000100, 0.000500]
      30: [0.000152, 0.000967]
      40: [0.000663, 0.002500]
      50: [0.001271, 0.007634]

# Not valued: the board's schedule of appropriations, which rise by a set sum each year (pages 10
# and 12). The contribution here is Table VII's cost. Each valuation.yaml states its expenses.
funding:
  # Page 8. Exhibit 6 has four years, but Table V is worked with five.
  # Chosen with the answer in view: simple interest on cash flow at mid-year.
  smoothing: {years: 5, corridor: 20%}
  payment_dates: {july_1: 6} # When the city's fiscal year begins (page 10).
  amortization:
    # Assumed: payments rise with payroll. Page 10 gives no rate, and its payment is not matched.
    method: level_percent
    # Chosen with the answer in view: page 10's end date, which leaves 16 payments, over its 18
    # years. The early retirement incentives are level layers of their own, in opening/.
    periods: {experience: {until: 2033}}
