# opening/ is from pages 8, 33 and 36.
valuation_date: 2015-10-01
is_synthetic_census: true
admin_expenses: 76366 # Page 7.
past_assets: {actuarial_value: 106280221} # Page 29.

# financials.csv is page 28 without page 27's receivables, since funding counts them and GASB does
# not. It closes at page 33's net position. That page opens 9,759 higher, and has 9,005 less from
# the city and 754 less income.
receivable: {amount: 2046827, opening: 2177951, is_in_statements: false}

# Page 36.
covered_payroll: 15895095
determined_contribution: 2168946
actual_contribution: 2168946
