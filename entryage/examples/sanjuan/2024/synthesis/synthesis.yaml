# Section 1 of the report's supporting information. Pages are its own.
tables:
  summary: {} # Pages 22 to 24. Assumed: those with dental coverage alone are not disabled.
  actives: # Page 22.
    of: {status: active, tier: &district certificated or classified}
    across: service
  retirees: # Page 22.
    of: {status: retired or disabled, tier: *district}
    across: health_coverage
  # Page 24. Assumed: the retiree is 64, since page 18 has under a year of payments.
  choices: {of: {tier: choices}}
  averages: {} # Pages 22 and 24.
  # Page 23. Assumed: those who are new since the last valuation have under two years of service.
  enrollment:
    of: {status: active, tier: *district}
    across: health_coverage

age_counted: completed # The middles of page 22's bands then average 45.1, against 45.2 printed.

# Assumed: about three in four of a school district's employees are women.
female_share: 75%

# Assumed: `certificated` and `classified` are of one size at every age and service, since the
# report counts neither.
