description: Liabilities of the actuary of record, with everything downstream computed

supplied:
  tpl: 117036258 # Page 7.
  single_discount_rate: 3.93%
  service_cost: 6747237 # Page 8.
  tpl_assumption_change: -930551 # Page 8.
  service_life: 8.09 # Page 11. The Choices group's 3.00 is in opening/deferrals.csv.
  tpl_rate_down: 124949552 # Page 12.
  tpl_rate_up: 109509908
  tpl_trend_down: 105878999
  tpl_trend_up: 129990948
