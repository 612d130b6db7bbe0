# financials.csv is from page 15. The smoothing layers are from page 13, to the nearest $100,000.
# Each has the year of the valuation that first saw it, which is the year after the report's.
valuation_date: 2015-01-01
is_synthetic_census: true
next_year: {adopted_rate: 15.73%} # Page 25.
