seed: 2002

# Assumed, as in every year.
female_share: {members: 10%}

job_classes:
  - {tier: tier2, members: {fire: 747, police: 820}}
  - {tier: tier3, members: {fire: 798, police: 4093}}
  - {tier: tier4, members: {fire: 800, police: 1614}}
  - {tier: tier5, members: {fire: 1034, police: 2400}}

# The report counts no enrollment, so the shares are those that it assumes. Its average subsidies
# are taken to be for those who receive one, with Part B and without dental. Members under 60 in
# age_bands.csv are left as assumed, since most must wait until then.
health_coverage:
  2002:
    retired: {enrolled: 85%, deferred: 1975}
    disabled: {enrolled: 85%, deferred: 920}
    beneficiary: {enrolled: 70%}
    spouses: 86%
    average_monthly_subsidy: {tier1: 229, tier2: 320, tier3: 312, tier4: 325, tier5: 344}
