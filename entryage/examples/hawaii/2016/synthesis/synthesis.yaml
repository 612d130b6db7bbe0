# Source: Gabriel, Roeder, Smith's valuation as of June 30, 2016.
# "Assumed" marks a point on which that report is silent.
#
# Ordinary and accidental disability are added together, with their averages weighted by count.
# The report's classes are written as tiers. Assumed: nobody who has left is in a tier of 2012,
# since those take 10 years to vest.
tables:
  summary: {} # Table 12a, page 40. Its pensions are 0.3% to 2.3% above those of the later tables.
  # Tables 21, 22, 24 to 26, 28 and 29, pages 80 to 88. Tables 19, 20, 23 and 27 are their sums.
  actives: {of: {status: active}, across: service, figures: [members, average_pay]}
  accounts: {} # Table 14, page 43.
  pensions: {across: tier, figures: [members, average_monthly_benefit]} # Table 30, page 89.
  pensions_by_age: {across: status} # Tables 31 to 33, pages 90 to 92.
  pensions_by_years_retired: # Tables 35, 37-1 and 37-2, pages 94, 97 and 98.
    of: {status: retired}
    across: job_class
    figures: [members, average_monthly_benefit]
  # Tables 38 to 40, pages 99 to 101.
  pensions_by_form: {across: status, figures: [members, average_monthly_benefit]}
  # Not a printed table. Assumed: 7.3% of police and fire are women, as of their new hires (page
  # 63). No table splits them by sex.
  assumed_sexes: {of: {job_class: police_fire}, across: sex}

# The middles of the grids' bands average 43.1 for police and fire and 48.8 for all others, if ages
# are completed. Table 12a has 42.5 and 48.3, which is half a year less.
age_counted: nearest
# The column for no service is about as full as the next three. The middles average 14.5 and 13.2
# years, and Table 12a has 14.3 and 13.2.
service_counted: completed
# Pages 66 and 74. Assumed: printed pay already has the 1% that takes it from March to June. One
# member in Table 25 has $202,000, which is $200,000 and 1%.
pay_is_for: past_year
# Chosen with the answer in view: the data are of March 31 (the letter, page 4), so pensions lack the
# increase of July 1 (page 56).
pensions_are_for: past_year

# Assumed: all others are like their new hires (page 64), where Table 30 does not split them.
female_share: {members: 60%}

tiers: # Table 16, pages 45 and 51.
  police_fire: {job_class: police_fire, hired_before: 2012-07-01}
  police_fire_2012: {job_class: police_fire, hired_from: 2012-07-01}
  contributory:
    - {job_class: general, hired_before: 2012-07-01}
    - {job_class: teacher, hired_before: 2012-07-01}
  judges: [] # Assumed: they are valued as `contributory`, since no table counts them apart.
  judges_2012: {job_class: general, hired_from: 2012-07-01} # Table 24's only class for such hires.
  # With no date, since five members in Tables 21 and 22 have under 4 years of service.
  noncontributory: [{job_class: general}, {job_class: teacher}]
  hybrid:
    - {job_class: general, hired_before: 2012-07-01}
    - {job_class: teacher, hired_before: 2012-07-01}
  hybrid_2012:
    - {job_class: general, hired_from: 2012-07-01}
    - {job_class: teacher, hired_from: 2012-07-01}

# Pages 56 to 58. Assumed: every joint form has the pop-up, which dates from 2004 (page 60).
forms:
  maximum: {} # Not valued: its refund on death of unpaid contributions.
  option_1: {} # Not valued: its refund on death of the unpaid reserve.
  option_2: {survivor_share: 100%, pop_up: true}
  option_3: {survivor_share: 50%, pop_up: true}
  # Option 4 is a partial withdrawal with any of the four forms above, and is counted as one.
  # Assumed: it has the average survivor's share of those in the tier who chose the four.
  option_4_contributory: {survivor_share: 24%, pop_up: true}
  option_4_police_fire: {survivor_share: 51%, pop_up: true}
  option_4_hybrid: {survivor_share: 35%, pop_up: true}
  option_5: {}
  option_a: {survivor_share: 50%, pop_up: true}
  option_b: {survivor_share: 100%, pop_up: true}
  option_c: {certain_years: 10}
