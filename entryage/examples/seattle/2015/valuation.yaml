valuation_date: 2015-01-01
