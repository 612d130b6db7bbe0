# financials.csv is from page 31. The smoothing layer is from page 32: 41,794,279 with three of its
# four parts to come, before this year's offset.
valuation_date: 2016-06-30
is_synthetic_census: true
projected_payroll: 4258928617 # Page 27. It is grown from the past year's actual payroll (page 73).
asset_split: {police_fire: 2918650683, all_other: 12080098377} # Page 27, with no derivation.
changes:
  assumptions: {interest_rate: 7%} # Page 64.
