valuation_date: 2024-06-30 # Of the census. It is the measurement date too, unless another is given.
reporting_date: 2025-06-30 # The end of the fiscal year whose statements these figures are for.
municipal_bond_rate: 3.93% # The Bond Buyer 20-Bond Index at the measurement date.
covered_payroll: 2,610,000
