# financials.csv and the smoothing layers are from page 8, which has only totals. The incentives'
# layers are from page 10. Assumed: each dates from January 1 of the year in its name.
valuation_date: 2017-01-01
is_synthetic_census: true
admin_expenses: 625000 # Page 4.
