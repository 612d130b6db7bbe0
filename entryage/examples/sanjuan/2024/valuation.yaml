# opening/history.csv is from page 13, and opening/deferrals.csv from page 16. Their years are those
# of the measurement dates, so each is one less than the District's fiscal year.
valuation_date: 2024-06-30 # Page 2. It is the measurement date too.
reporting_date: 2025-06-30
is_synthetic_census: true
municipal_bond_rate: 3.93% # Page 2.
covered_payroll: 425401179 # Page 13. The two groups' own, on pages 36 and 41, come to 361,292,945.
paid_by_employer: {explicit: 6028434, implicit: 0} # Page 17.
contributions_after_measurement: 5899251 # Page 17, which estimates it.
