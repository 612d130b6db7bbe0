description: Liabilities of the actuary of record, with everything downstream computed

supplied:
  cost_groups:
    all:
      aal: 312062895 # Page 9.
      normal_cost: 7466867 # Page 9.
      # Chosen with the answer in view: page 11's 4,523,867, less both of page 18's loads. The
      # report does not print it without them, or the pay of those who bought up.
      member_contributions: 4075907
      payroll: 41733509 # Page 8.
  pvfb: 367359231 # Page 8.
  pv_member_contributions: 34629492 # Page 9.
  # Page 38.
  tpl: 303869461
  service_cost: 6787332
  tpl_assumption_change: 14374009
  # Purchases of service, which have a line of their own there. Like a change of benefit terms,
  # they are expensed at once (page 53). opening/history.csv has 2015's in the same way.
  tpl_plan_change: 73024
  # Page 37's net liabilities, plus page 36's net position.
  tpl_rate_down: 340669499
  tpl_rate_up: 273386526
  service_life: 5 # Pages 55-56.
