# Source: The Segal Company's valuations as of June 30, 2009.
valuation_date: 2009-06-30
is_synthetic_census: true
determined_contribution: 238697929 # Section 4, Exhibit II
actuarial_return: 3.75% # Chart 10

# The plan keeps these by its own books; they cannot be derived. Charts 7 and 14.
program_assets: {pension: 14256610416, health: 809676978}
asset_split:
  tier1: -44561060
  tier2: 6510729862
  tier3: 565321184
  tier4: 282830326
  tier5: 6926189954
  harbor: 16100150

changes_this_year:
  tiers: # before Tier 6 and the optional 2%
    tier2: {member_contributions: [{rate: 7%, until_service: 30}]}
    tier3: {member_contributions: [{rate: 8%, until_service: 30}]}
    tier4: {member_contributions: [{rate: 8%, until_service: 30}]}
    tier5: {member_contributions: [{rate: 9%, until_service: 33}]}
    tier6: null

  assumptions: # Exhibit V
    interest_rate: 8%
    inflation: 3.75%
    payroll_growth: 4.25%
    pay_increases:
      general: 4.25%
      rates: [{table: 2009_by_age.csv, column: merit, between: linear}]
    mortality!: # RP-2000 combined healthy
      active: {male: 987, female: 991, age_shift: -2}
      retired: {male: 987, female: 991, age_shift: -2}
      disabled: {male: 987, female: 991, age_shift: 1}
      beneficiary: {male: 987, female: 991}
    retirement:
      rates:
        - {job_classes: fire, tiers: [tier3, tier5], table: 2009_retirement.csv, column: fire_3_5}
        - {job_classes: fire, table: 2009_retirement.csv, column: fire_2_4}
        - {tiers: [tier3, tier5], table: 2009_retirement.csv, column: police_3_5}
        - {table: 2009_retirement.csv, column: police_2_4}
    termination:
      rates:
        - {job_classes: fire, service_below: 5, table: 2009_termination_by_service.csv, column: fire}
        - {service_below: 5, table: 2009_termination_by_service.csv, column: police}
        - {job_classes: fire, table: 2009_by_age.csv, column: termination_fire, between: linear}
        - {table: 2009_by_age.csv, column: termination_police, between: linear}
    disability!:
      rates:
        - {job_classes: fire, table: 2009_by_age.csv, column: disability_fire, between: linear}
        - {table: 2009_by_age.csv, column: disability_police, between: linear}
    marriage: {male: 86%, female: 86%}
    drop: {participation: 90%, years: 4}

  funding:
    employer_pays_after_months: 0
    admin_expense_rate: 0
    payment_dates: {biweekly: {installments: 26}}
    amortization!:
      method: level_percent
      periods: {experience: {years: 15}, assumption_change: {years: 30}, plan_change: {years: 30}}
    cost_groups!: &cost_groups
      tier1: {tiers: [tier1], employers: [city], method: level_dollar, fresh_start: {until: 2037}}
      tier2: {tiers: [tier2], employers: [city], amortization_payroll: employer}
      tier3: {tiers: [tier3], employers: [city]}
      tier4: {tiers: [tier4], employers: [city]}
      tier5: {tiers: [tier5], employers: [city]}
      harbor: {tiers: [tier5], employers: [harbor]}
  accounting!: {standards: gasb_25_27}

  health: # OPEB report, Exhibits II and III
    # Chosen with the published figure in view: Exhibit III covers only service and disability
    # retirements, and Exhibits A and I count no deferred members.
    covers: {termination: false}
    benefits:
      dental: {elected: 70%}
    # The scan lost one share before Medicare and two after. The rest leave 0 and 10% for them.
    premiums!:
      basic:
        year: 2009
        trend: medical
        is_rated_apart: true
        maximum: {single: 958.52, survivor: 560.78}
        maximum_trend_cap: 7%
        carriers:
          fire_medical: {elected: 15%, premium: {single: 818.13, two_party: 1061.72, survivor: 413.04}}
          blue_cross_ppo: {elected: 55%, premium: {single: 795.58, two_party: 1369.57}}
          california_care: {elected: 15%, premium: {single: 396.56, two_party: 828.40}}
          police_kaiser: {elected: 15%, premium: {single: 382.64, two_party: 756.51}}
      medicare:
        year: 2009
        trend: medical
        maximum_trend_cap: 7%
        # Chosen with the published figure in view: each carrier has the maximum that Exhibit II
        # prints for it, where Exhibit III gives only the highest.
        carriers:
          fire_medical:
            elected: 30%
            premium: {single: 408.19, two_party: 667.36, survivor: 353.53}
            maximum: {single: 434.44, two_party: 667.36}
          blue_cross_ppo:
            elected: 50%
            premium: {single: 404.63, two_party: 738.43}
            maximum: {single: 434.44, two_party: 738.43}
          california_care:
            elected: 5%
            premium: {single: 362.04, two_party: 713.17}
            maximum: {single: 434.44, two_party: 713.17}
          fire_kaiser:
            elected: 5%
            premium: {single: 345.63, two_party: 681.26}
            maximum: {single: 434.44, two_party: 681.26}
          police_kaiser:
            elected: 10%
            premium: {single: 221.95, two_party: 438.87}
            maximum: {single: 434.44, two_party: 438.87}
      part_b: {year: 2009, trend: part_b, maximum: {single: 96.40}}
      dental: {year: 2009, trend: dental, maximum: {single: 36.16}}
    trend!:
      medical:
        {2009: 9%, 2010: 8.5%, 2011: 8%, 2012: 7.5%, 2013: 7%, 2014: 6.5%, 2015: 6%, 2016: 5.5%,
         2017: 5%}
      part_b: {2009: 2.5%, 2010: 5%}
      dental: {2009: 5%}
    assumptions:
      participation_before_medicare: {20: 70%}
      frozen_shares: null
      age_factors: null
      husband_older_by: 4
    funding!:
      employer_pays_after_months: 0.5
      has_simple_interest: true
      rate_lag_years: 1
      payment_dates: {july_15: 0.5, biweekly: 6}
      amortization:
        method: level_percent
        periods: {experience: {until: 2036}}
        fresh_start: {until: 2036}
      cost_groups:
        <<: *cost_groups
        tier1: {tiers: [tier1], employers: [city], method: level_dollar}
    accounting: {obligation_period: {until: 2036}}
