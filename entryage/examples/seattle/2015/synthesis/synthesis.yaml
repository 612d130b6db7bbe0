# From Milliman's valuation as of January 1, 2015. It counts the members who have left (Table 1),
# but gives no amounts or ages for them. Its grids of averages repeat those of totals.
service_counted: nearest # The heading of Table C-5.
pay_is_for: coming_year # Table 9 (page 26) takes the same total as 2015's payroll.

tables:
  # Table C-1 (page C-2). Average pensions are from Table 1 (page 7), counts by status from Tables
  # C-2 to C-4, and active members' contributions from Table 12 (page 31).
  summary: {}
  # Table C-4's totals (page C-5), plus its note's 86 survivors who are paid for a fixed term.
  all_survivors: {of: {status: beneficiary}}
  active_men: # Table C-5, page C-6.
    of: {status: active, sex: M}
    across: age
    figures: [members, total_monthly_pay]
    totals_in: thousands
  active_women: # Table C-5, page C-8.
    of: {status: active, sex: F}
    across: age
    figures: [members, total_monthly_pay]
    totals_in: thousands
  retired: # Table C-2, page C-3. One pension is withheld, and is not in the totals.
    of: {status: retired}
    across: age
    figures: [members, total_benefit]
    totals_in: thousands
  disabled: # Table C-3, page C-4. Likewise.
    of: {status: disabled}
    across: age
    figures: [members, total_benefit]
    totals_in: thousands
  survivors: # Table C-4, page C-5. It omits those 86, so it is short of the first two tables.
    of: {status: beneficiary}
    across: age
    figures: [members, total_benefit]
    totals_in: thousands
