description: Liabilities of the actuary of record, with everything downstream computed

supplied:
  cost_groups:
    all:
      aal: 112619687 # Page 6.
      normal_cost: 2192881 # Page 7, without expenses.
      member_contributions: 587502 # Page 7.
      payroll: 15787245 # Page 4.
  pvfb: 129413539 # Page 6.
  pv_member_contributions: 4479917 # Page 6.
  # Page 33.
  tpl: 113643389
  service_cost: 2203313
  # Page 38's net liabilities, plus the net position.
  tpl_rate_down: 126655139
  tpl_rate_up: 102630467
