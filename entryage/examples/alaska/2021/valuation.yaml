valuation_date: 2021-06-30
