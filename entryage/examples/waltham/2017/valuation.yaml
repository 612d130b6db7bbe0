valuation_date: 2017-01-01
