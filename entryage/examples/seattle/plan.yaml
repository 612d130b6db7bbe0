# Seattle City Employees' Retirement System.
# Source: Milliman's valuation as of January 1, 2015, Tables 2 to 9 and Appendices A and B.
# "Assumed" marks a point on which that report is silent, and "Not valued" what is left out.
format: 1
name: Seattle City Employees' Retirement System

definitions:
  balance: before_2012 + since_2012
  # The census's service is creditable service, so it omits the first six months of later hires.
  allowance: max(min(reduced(2% * service * average_pay), 60% * average_pay), annuity(2 * balance))
  # Each year early takes 0.1 off the 2%, which is 5% of it, and less with under 20 years.
  # Assumed: 3% then, and that the years are counted with no more service.
  age_factor: max(1 - (5% if service >= 20 else 3%) * years_to_wait(full), 0)
  disability_share: max(1.5% * floor(service), min(1.5% * service_at_age(62), 1 / 3))

tiers:
  # Not valued, as in the report: portability, the 70% floor that starts at full funding, and the
  # $2,000 death benefit, which has its own assessment. Nor are the lower rates of members from
  # before 1972, voluntary contributions, or the optional forms, which are of equal value.
  general:
    pay_average_months: 24
    member_contributions: 10.03%
    accounts: # The same contributions, split by the interest that they earn.
      # Assumed: until 2011 members paid the city's rates of Table 13, which they may not exceed.
      before_2012:
        credits: 8.03% if year < 2011 else 9.03% if year < 2012 else 0
        interest_rate: 5.75%
      since_2012: {credits: 10.03% if year >= 2012 else 0, interest_rate: 4.75%}
    equivalence_rate: 7.5% # Assumed: the valuation's rate.
    cola: {rate: 1.5%, floor: 65%} # Assumed: compound.
    retirement:
      full:
        eligible:
          - service >= 30
          - 52 <= age <= 59 and age + service >= 80 # At 51, only those with 30 years may retire.
          - age >= 60 and service >= 20
          - age >= 65 and service >= 5
        pension: allowance
      early:
        eligible: [{age: 52, service: 20}, {age: 57, service: 10}, {age: 62, service: 5}]
        pension: allowance
        early_factor: age_factor
    termination:
      deferred:
        eligible: service >= 5
        share: 1 - (20% if service >= 20 else refunding(age))
        pension: allowance
        early_factor: age_factor
        starts_at_age: 62
        refund_on_death: true
      refund: &refund {lump_sum: balance}
    disability:
      disability_pension:
        share: 1 if service >= 10 else 1 / 3 # The third that arise on duty need no service.
        pension: max(min(disability_share, 60%) * average_pay, 12 * $140)
        cash_refund: balance # Assumed: the whole pension counts against it.
      refund: *refund
    death:
      spouse_allowance:
        eligible: service >= 10
        spouse_pension: allowance
        early_factor: age_factor # Assumed: it runs on below the ages for retiring.
        as_joint_survivor: true
        or_better: refund # Assumed. Not valued: taking part in cash, which is of equal value.
      refund: *refund

assumptions: # Assumed: members leave in mid-year.
  interest_rate: 7.5%
  inflation: 3.25%
  payroll_growth: 4.52% # Wages grow by 4%, and membership by 0.5%.
  account_interest_rate: 4.75% # For members who have left, and refunds on their death.
  pay_increases:
    rates: (1 + 4%) * (1 + promotion(service)) - 1
  mortality:
    active:
      table: RP-2000 Employee
      age_shift: -6
      improvement: &scale_aa {scale: Scale AA, base_year: 2000} # Assumed: from 2000.
    retired: &healthy
      table: RP-2000 Combined Healthy
      age_shift: -2 if sex == M else -1
      improvement: *scale_aa
    beneficiary: *healthy
    disabled: {table: RP-2000 Disabled, age_shift: -4, improvement: *scale_aa}
  retirement:
    last_age: 70
    # Not valued: separate rates for the first year of eligibility, which are named but not printed.
    rates:
      - {when: not eligible(full), sex: M, rate: retiring.men_reduced(age)}
      - {when: not eligible(full), sex: F, rate: retiring.women_reduced(age)}
      - {service_below: 30, sex: M, rate: retiring.men_under_30(age)}
      - {service_below: 30, sex: F, rate: retiring.women_under_30(age)}
      - {sex: M, rate: retiring.men_from_30(age)}
      - {sex: F, rate: retiring.women_from_30(age)}
  termination:
    stops_at: retirement_eligibility
    rates: withdrawal(service, sex)
  disability:
    rates: disablement(age)
  marriage: {male: 60%, female: 60%, husband_older_by: 3} # The gap is assumed.
  timing: {normal_cost_on: payroll} # Tables 9 and 18 charge the rates on the whole payroll.

tables: # Assumed: straight lines between sample rates.
  retiring: {if_empty: nearest}
  promotion:
    between: linear
    rows: {0: 4.5%, 1: 3.5%, 2: 2.75%, 3: 2%, 4: 1.5%, 9: 0.8%, 14: 0.45%, 19: 0.29%, 24: 0.25%}
  disablement:
    between: linear
    rows: {25: 0, 30: 0.02%, 35: 0.02%, 40: 0.03%, 45: 0.03%, 50: 0.04%, 60: 0.04%, 65: 0}
  refunding:
    between: linear
    rows: {25: 70%, 30: 65%, 35: 55%, 40: 48%, 45: 43%, 50: 38%, 55: 36%, 60: 40%}

funding:
  # Table 2. Chosen with the answer in view: interest on cash flow is compound.
  smoothing: {years: 5, interest: compound}
  due_after_months: 6 # Chosen with the answer in view: mid-year, with compound interest (Table 9).
  admin_expense_rate: 0.6% # Table 6.
  # The new rate starts a year later, and pays off what the rate in force leaves (Table 9).
  rate_lag_years: 1
  adjusts_for_lag: true
  amortization:
    method: level_percent
    periods: {experience: {until: 2043}}
    fresh_start: {until: 2043} # 30 years from January 1, 2013 (Section 5).
  minimum_rates: [{rate: 10.03%}] # The city pays at least what members do.
