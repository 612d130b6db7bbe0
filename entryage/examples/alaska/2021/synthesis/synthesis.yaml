# Section 4 of the report. Pages are the printed ones.
tables:
  summary: {} # 4.1, page 40. The sexes are from its first footnote.
  actives_by_tier: {of: {status: active}} # 4.1, page 41.
  pensions_by_tier: # 4.1, page 41.
    of: &in_pay {status: retired or disabled or beneficiary}
  actives_by_age: {of: {status: active}} # 4.2, page 44.
  actives_by_service: {of: {status: active}} # 4.2, page 44, less the subtotal for 0-4.
  actives: {of: {status: active}, across: service} # 4.2, page 44.
  pensions_by_status: {} # 4.7, page 51. Beneficiaries include former spouses under court orders.
  pensions_by_age: {of: *in_pay} # 4.7, page 53.
  pensions_by_years_retired: {of: *in_pay} # 4.7, page 53, less the subtotal for 0-4.
  pensioners: {of: *in_pay, across: years_retired} # 4.7, page 53.
  pensions_by_form: {of: *in_pay} # 4.8, page 54: its last row.

age_counted: completed # The middles of page 44's bands then average 52.07, against 52.14 printed.
service_counted: completed # Part of a year earns part of a year's credit (page 57).
pay_is_for: past_year # Pages 41 and 48.

# Assumed: the others are like active members, the only ones whose sex is given (page 40).
female_share: {members: 68.8%}

# Tiers go by first hire (page 56), which service does not show: Tier 1's average is under the 31
# years since it closed, and 364 members have under the 15 since Tier 2 did. So no dates are given.
tiers:
  tier_1: {age: 50+} # Assumed: nobody was hired before 19.
  tier_1_supplemental: [] # Assumed: the report does not count them apart from Tier 1.
  tier_2: {}

forms: # Page 54.
  life: {}
  joint_75: {survivor_share: 75%}
  joint_50: {survivor_share: 50%}
  last_survivor: {survivor_share: 66.67%} # Assumed: it falls only on the member's death.

# Page 42 has 12,138 enrolled in all, and 971 deferred, of whom 727 have a deferred pension.
# Assumed: the other 244 are the youngest retirees, who wait for free coverage at 60 (page 46).
# Assumed: the 528 duplicate records are survivors' pensions of people who have their own, and the
# disabled are all enrolled. The same share of everyone else is.
health_coverage:
  2021:
    retired: {enrolled: 11231, deferred: 244}
    disabled: {enrolled: 20}
    beneficiary: {enrolled: 887}
    spouses: 4266
