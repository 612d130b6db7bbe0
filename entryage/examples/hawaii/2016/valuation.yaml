valuation_date: 2016-06-30
