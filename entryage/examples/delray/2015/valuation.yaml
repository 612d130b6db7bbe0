valuation_date: 2015-10-01
