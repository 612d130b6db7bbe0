# financials.csv is from page 21, and asset_allocation.csv from pages 35-36. In opening/, the
# amortization layers are from pages 14-15, the history from 38-42, and the deferrals from 54-56.
# Assumed: the five oldest layers, which have no source there, are `initial`.
valuation_date: 2016-10-01
is_synthetic_census: true
past_assets: # Page 23. This year's return is the plan's money-weighted one (page 42).
  actuarial_value: 207219364.27
  returns: {2013: 12.71%, 2014: 10.04%, 2015: -1.36%, 2016: 8.66%}

# Page 40.
covered_payroll: 38839907
determined_contribution: 16709229
actual_contribution: 16703284
