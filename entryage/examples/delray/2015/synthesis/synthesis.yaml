# The 50 members in DROP (page 39) are entered as retired. The report counts them so (pages 4 and
# 41), and leaves their accounts out of both assets and liabilities (pages 27 and 33).
tables:
  summary: {} # Participant Data, page 4. Active members' contributions are from page 32.
  actives: # Active Participant Scatter, page 40.
    of: {status: active}
    across: service
    figures: [members, total_pay, average_pay]
  inactives: # Inactive Participant Distribution, page 41. Its Total is of these four statuses.
    of: {status: deferred or disabled or retired or beneficiary}
    across: status
    figures: [members, total_benefit]

# The report does not say how its tables count age, so that is left to the default.
service_counted: completed # Page 40's bands: members join after a year, and 0-1 is empty.
pay_is_for: coming_year # Page 23: reported pay is the rate on the valuation date.

# Page 43. Those who were 50, or had 20 years, on October 5, 2010 are five years further on.
tiers:
  grandfathered: [{hired_before: 2010-10-06, age: 55+}, {service: 25+}]
  hired_by_2010: {hired_before: 2010-10-06, age: under 55, service: under 25}
  hired_later: {hired_from: 2010-10-06}
