# Pages are those of Foster & Foster's valuation as of October 1, 2016.
tables:
  # Counts, pay and pensions: the comparative summary, page 8. Averages: statistical data, page 26.
  # DROP accounts: page 24. Page 11's note puts them all with the members in DROP.
  # Assumed: page 10's "Member Contributions" are the active members' accounts, with interest.
  # Of the 134 "Terminated Vested", 26 are to take a pension: page 8's total over page 26's average
  # for those who are. Assumed: the other 108 are due a refund, whose amount is not printed.
  summary: {}
  # Age and service distribution, page 27. It has no pay.
  actives: {of: {status: active}, across: service}

# Assumed: the report does not say how it counts. The middles of page 27's bands average 46.7 years
# of age if it is to the nearest year, and 47.2 if completed. Page 26 has 46.7.
age_counted: nearest
# Page 27 has 93 members with no years, and page 28 has 97 new entrants. The middles of the bands
# average 8.7 completed years, and page 26 has 8.6.
service_counted: completed
pay_is_for: coming_year # Page 19 defines payroll as a projected rate on the valuation date.

tiers: # Page 29.
  before_2013: {hired_before: 2013-10-01}
  from_2013: {hired_from: 2013-10-01}
