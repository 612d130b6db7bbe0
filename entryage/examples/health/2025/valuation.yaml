# A year with no census: with last year's valuation date, that valuation is rolled forward.
valuation_date: 2024-06-30
measurement_date: 2025-06-30
reporting_date: 2026-06-30
municipal_bond_rate: 4.5% # Made up. Use the index at the measurement date.
covered_payroll: 2,700,000
paid_by_employer: # In the year to the measurement date.
  explicit: 36,400 # The implicit subsidy is left to the valuation's estimate.
contributions_after_measurement: 96,000 # Both subsidies, from then until the reporting date.
