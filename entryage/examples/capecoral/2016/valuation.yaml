valuation_date: 2016-10-01
