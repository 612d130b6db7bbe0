# The plan that every case starts from. It is valued on January 1, 2025.
name: Cases

tiers:
  general:
    pay_average_months: 12
    retirement:
      normal:
        eligible: age >= 65
        pension: 2% * service * average_pay

assumptions:
  interest_rate: 0
  pay_increases:
    general: 0
  retirement:
    last_age: 70
    rates: 100%
  # Everyone dies at 79, so a pension that starts at age x is paid 80 − x times.
  mortality:
    active: {rate: 100% if age >= 79 else 0}
    retired: {rate: 100% if age >= 79 else 0}
    disabled: {rate: 100% if age >= 79 else 0}
    beneficiary: {rate: 100% if age >= 79 else 0}
  timing:
    decrements: start
    payments_per_year: 1

funding:
  amortization: {method: level_dollar, periods: {experience: {years: 20}}}
