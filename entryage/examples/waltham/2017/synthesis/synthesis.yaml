tables:
  # Page 1. Its inactive members are due refunds, which is all that page 5 values for them. Their
  # balances are not printed. Its payroll is left out, since that already has a year's raise.
  summary: {}
  # Exhibit 1, page 15.
  actives: {of: {status: active}, across: service, figures: [members, average_pay]}
  # Exhibit 2, page 16. Its 661 people are page 1's retirees and beneficiaries.
  pensioners:
    {of: {status: retired or beneficiary}, across: sex, figures: [members, total_benefit]}
  # Exhibit 3, page 17.
  disabled: {of: {status: disabled}, across: sex, figures: [members, total_benefit]}
  # The averages under Exhibits 2 and 3, pages 16 and 17.
  averages: {}
  # Assumed: this table is not printed. Everyone needs a group, and the report counts none.
  # With general employees half men, and police and fire all men, Group 4 is the excess of men over
  # women in Exhibits 2 and 3. That is 244 of 766 pensioners, and the same share of 910 active
  # members is 290. Those are under 65, the age by which page 30 has them all retire.
  assumed_groups: {}

age_counted: completed # The exhibits go by attained age.
pay_is_for: past_year # Exhibit 1's pay, raised by 3.5%, is page 1's payroll to within 0.001%.

tiers:
  group_2: [] # Assumed: nobody. It is not counted, and has no rates of its own in Exhibit 6.
