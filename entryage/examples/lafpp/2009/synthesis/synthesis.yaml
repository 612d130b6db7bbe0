seed: 2009

# Assumed, as in every year.
female_share: {members: 10%}

drop_members: {2009: 1024} # Chart 1

# Assumed: the report gives no departments, so these are 2002's.
job_classes:
  - {employer: harbor, members: {police: 115}}
  - {members: {fire: 3379, police: 8927}}
