# financials.csv is from page 24, the smoothing layers from page 26, and the others from page 12.
# The report rounds dollars to thousands.
valuation_date: 2021-06-30
is_synthetic_census: true
admin_expenses: 3217000 # Page 10.
projected_payroll: 326551000 # Page 11.
amortization_payroll_factor: 2.29775441 # 750,334,000 with the defined contribution plan's members.
next_year:
  payroll: 331664688 # Page 14's 762,084,000 for both plans, over that factor.
  adopted_rate: [22.51%, 17.9%] # Page 19.
  recognizes_deferred_gains: true # Page 13.

# The report smooths each trust apart, with its own timing of benefits (page 25). entryage smooths
# their sum, so the smoothing layers are of both, this year's included, and this shares it out.
program_assets: {pension: 5910369000, health: 3267737000}

health:
  admin_expenses: 1604000 # Page 10.
  amortization_payroll_factor: 2.29775441
  next_year:
    payroll: 331664688
    adopted_rate: [2.98%, 0%] # Page 20.
    recognizes_deferred_gains: true
