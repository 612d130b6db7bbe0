seed: 2009

# Assumed, as in every year.
female_share: {members: 10%}

drop_members: {2009: 1024} # Chart 1

# Assumed: the report gives no departments, so these are 2002's.
job_classes:
  - {employer: harbor, members: {police: 115}}
  - {members: {fire: 3379, police: 8927}}

# Chosen with the published figure in view: Exhibit II values today's retirees' spouses from the
# census, and Exhibit A of the OPEB report counts 6,079 for 9,499 eligible retirees. It also counts as
# eligible only 1,890 of the 2,304 disabled and 2,258 of the 2,411 survivors.
# Assumed: the eligible enroll as future retirees do, which is 95%, or for the disabled 84%.
health_coverage:
  2009:
    retired: {enrolled: 95%}
    disabled: {enrolled: 69%}
    beneficiary: {enrolled: 89%}
    spouses: 64%
