seed: 2016

# Assumed: the report gives no sex mix. One member in ten is taken to be a woman.
female_share: {members: 10%}

# GASB 67 report, summary of key results.
drop_members: {2015: 1359, 2016: 1243}

# Active members by department in 2015. Assumed: Harbor Port Police have police rates.
job_classes:
  - {tier: tier2, members: {fire: 13, police: 9}}
  - {tier: tier3, members: {fire: 28, police: 808}}
  - {tier: tier4, members: {fire: 55, police: 268}}
  - {employer: harbor, members: {police: 115}}
  - {tier: tier5, members: {fire: 2894, police: 7675}}
  - {tier: tier6, members: {fire: 146, police: 1057}}
  - {members: {fire: 3379, police: 8927}} # Assumed for Tier 1: all members' mix in 2002.

# OPEB report, Exhibits A and B.
health_coverage:
  2015:
    retired: {enrolled: 7441, deferred: 476}
    disabled: {enrolled: 1386, deferred: 185}
    beneficiary: {enrolled: 1664, deferred: 181}
    spouses: 5987
  2016:
    retired: {enrolled: 7623, deferred: 586}
    disabled: {enrolled: 1347, deferred: 187}
    beneficiary: {enrolled: 1678, deferred: 168}
    spouses: 6125
