# The peers read the same tables, and assumptions.py restates the other terms for them.
name: Benchmark Plan

tiers:
  general:
    pay_average_months: 36
    member_contributions: [{rate: 7%}]
    cola: {rate: 2%}
    retirement:
      service_pension:
        eligible: [{age: 60, service: 5}, {age: 55, service: 30}]
        pension: &formula {per_year: 2%, max_of_pay: 80%}
    termination:
      deferred_pension:
        eligible: [{service: 5}]
        pension: *formula
        starts_at_age: 60
      refund: {refund: true}
    death:
      refund: {refund: true}

assumptions:
  interest_rate: 7%
  account_interest_rate: 3%
  pay_increases:
    general: 3%
    rates: [{table: by_service.csv, column: merit, between: linear}]
  termination:
    stops_at: retirement_eligibility
    rates: [{table: by_service.csv, column: termination, between: linear}]
  retirement:
    last_age: 70
    rates: [{table: retirement.csv, between: linear}]
  # Makeham's law, with a force of 0.00022 + B * 1.124^age. B is 2.7e-6 for women, 4e-6 for men.
  mortality:
    retired: &makeham {male: mortality.csv, female: mortality.csv}
    active: {<<: *makeham, multiplier: 80%}
    disabled: *makeham
    beneficiary: *makeham

funding:
  amortization:
    method: level_dollar
    periods:
      experience: {years: 20}
