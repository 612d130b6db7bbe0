description: Liabilities of the actuary of record, with everything downstream computed

supplied:
  cost_groups:
    all:
      aal: 7471887000 # Page 9.
      normal_cost: 38701000 # Page 10, without the load and expenses.
      member_contributions: 28212558 # 3.76% of 750,334,000 (page 11).
      payroll: 326551000 # Page 11.
  pvfb: 7690667000 # Page 9.

supplied_health: # Net of the EGWP subsidy.
  cost_groups:
    all:
      aal: 2439603000 # Page 9.
      normal_cost: 18232000 # Page 10, without the load and expenses.
      member_contributions: 0
      payroll: 326551000 # Page 11.
  pvfb: 2547343000 # Page 9.
