seed: 2016

# Assumed: the report gives no sex mix.
female_share: {members: 80%}

# Exhibit 1. The report does not say who holds them, so all go to members in or after DROP.
drop_balances: {2015: 1127456006, 2016: 1101287330}
