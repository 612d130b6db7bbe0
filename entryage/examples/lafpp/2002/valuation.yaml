# Source: Gabriel, Roeder, Smith & Company's valuation as of June 30, 2002.
valuation_date: 2002-06-30
is_synthetic_census: true
determined_contribution: 73120666
actuarial_return: 0.33%

# The plan keeps these by its own books; they cannot be derived.
program_assets: {pension: 11491922362, health: 586953850}
asset_split:
  tier1: -3656855
  tier2: 8130013255
  tier3: 1256176547
  tier4: 489576635
  tier5: 1619812780
health:
  determined_contribution: 30326543
  asset_split:
    tier1: 3668502
    tier2: 239141754
    tier3: 158618484
    tier4: 60539671
    tier5: 124985439

changes_this_year:
  employers: [city]
  tiers: # DROP had just begun, and was taken to cost nothing.
    tier2:
      member_contributions: [{rate: 7%, until_service: 30}]
      termination: {refund: {refund: true}}
      disability: &disability
        service_disability:
          share: 95% # of the two kinds' rates, at the ages where most disabilities fall
          pension:
            of_pay: 50%
            steps: [{from_service: 20, of_pay: 60%}, {from_service: 30, of_pay: 70%}]
      drop: null
    tier3: &tier3
      member_contributions: [{rate: 8%, until_service: 30}]
      disability: *disability
      death!:
        spouse_pension: {share: 35%, spouse_pension: {of_pay: 75%}} # likewise
        nonservice_pension: {eligible: [{service: 5}], spouse_pension: {of_pay: 30%}}
        basic_death_benefit: {lump_sum: {per_year: 8.333333%, max_of_pay: 50%}, refund: true}
      drop: null
    tier4: *tier3
    tier5: {<<: *tier3, member_contributions: [{rate: 9%, until_service: 33}]}
    tier6: null

  assumptions:
    interest_rate: 8.5%
    inflation: 5%
    payroll_growth: 5%
    account_interest_rate: 8.5%
    pay_increases:
      general: 5%
      rates: [{table: 2002_by_age.csv, column: merit, between: linear}]
    # The printed rates are those of the 1994 GAM basic table for men, and of UP-1984 a year older.
    mortality!:
      active: {male: 2002_deaths_in_service.csv, female: 2002_deaths_in_service.csv}
      retired: {male: 833, female: 833#male}
      disabled: {male: 831, female: 831, age_shift: 1}
      beneficiary: {male: 833, female: 833#male, age_shift: -4}
    retirement:
      rates:
        - {job_classes: fire, tiers: [tier3, tier5], table: 2002_retirement.csv, column: fire_3_5}
        - {job_classes: fire, table: 2002_retirement.csv, column: fire_2_4}
        - {tiers: [tier3, tier5], table: 2002_retirement.csv, column: police_3_5}
        - {table: 2002_retirement.csv, column: police_2_4}
    termination:
      rates:
        - {tiers: tier3, service_from: 10, rate: 0} # Nobody leaves once vested.
        - {service_from: 20, rate: 0}
        - {job_classes: fire, table: 2002_by_age.csv, column: termination_fire, between: linear}
        - {tiers: tier2, table: 2002_by_age.csv, column: termination_police_2, between: linear}
        - {service_below: 5, table: 2002_by_age.csv, column: termination_police_new, between: linear}
        - {table: 2002_by_age.csv, column: termination_police_3_5, between: linear}
    disability!:
      rates:
        - {job_classes: fire, table: 2002_by_age.csv, column: disability_fire, between: linear}
        - {table: 2002_by_age.csv, column: disability_police, between: linear}
    marriage: {male: 86%, female: 86%}
    drop: null

  funding:
    smoothing: {years: 5, corridor: 20%}
    employer_pays_after_months: 0
    admin_expense_rate: 0
    due_after_months: 6
    has_simple_interest: true
    payment_dates: null
    settlements:
      uflac:
        {year: 1996, balance: 11040227, interest_rate: 8.5%, payment: 896521, additional_payment: 500000}
    amortization!: &amortization
      method: level_percent
      payments_in: arrears
      periods:
        experience: {years: 15}
        initial: {years: 30}
        assumption_change: {years: 30}
        plan_change: {years: 30}
    cost_groups!: &cost_groups
      tier1: {tiers: [tier1], employers: [city], method: level_dollar, fresh_start: {until: 2037}}
      tier2: {tiers: [tier2], employers: [city], amortization_payroll: employer, fresh_start: {until: 2037}}
      tier3: {tiers: [tier3], employers: [city]}
      tier4: {tiers: [tier4], employers: [city]}
      tier5: {tiers: [tier5], employers: [city]}
  accounting!: {standards: gasb_25_27}

  health:
    benefits:
      # Chosen with the published figure in view: the first three follow the summary of provisions.
      # Those who retired before July 2000 wait until 60, and some have a flat sum until then.
      # Careers are valued from entry, so this split also lowers the normal cost by 3%.
      basic: {eligible: year >= 2000}
      basic_from_60:
        eligible: year < 2000
        when: age >= 60 or is_beneficiary
        paid: before_medicare
        spouse_goes_by: member_age
        earned_per_year: 4%
      special: # Assumed: it starts at 55, whatever the rank or the kind of pension.
        eligible: 1988 <= year < 1998 and service >= 20
        when: age < 60
        earned_by_service: {20: 50%, 25: 75%, 30: 100%}
        covers_survivors: false
        is_in_census: false
      part_b: {is_in_census: true}
      dental: {elected: 65%}
    # Assumed: the report prints no premiums and no Medicare maximum, so these are 2009's, times the
    # ratio of the two years' basic maximums.
    premiums!:
      basic: &basic
        year: 2002
        trend: before_medicare
        is_rated_apart: true # Assumed: as in 2009.
        maximum_trend: before_medicare
        maximum: {single: 563, survivor: 338.99}
        carriers:
          fire_medical: {elected: 15%, premium: {single: 480.54, two_party: 623.62, survivor: 242.60}}
          blue_cross_ppo: {elected: 55%, premium: {single: 467.29, two_party: 804.44}}
          california_care: {elected: 15%, premium: {single: 232.93, two_party: 486.57}}
          police_kaiser: {elected: 15%, premium: {single: 224.75, two_party: 444.35}}
      basic_from_60: *basic
      special: {year: 2002, trend: before_medicare, maximum: {single: 300}, maximum_trend_cap: 0}
      medicare:
        year: 2002
        trend: with_medicare
        maximum_trend: with_medicare
        # For a spouse, the plan pays at most the basic maximum less the single premium before Medicare.
        carriers:
          fire_medical:
            elected: 30%
            premium: {single: 239.76, two_party: 391.98, survivor: 207.65}
            maximum: {single: 255.17, two_party: 322.22}
          blue_cross_ppo:
            elected: 50%
            premium: {single: 237.67, two_party: 433.73}
            maximum: {single: 255.17, two_party: 333.38}
          california_care:
            elected: 5%
            premium: {single: 212.65, two_party: 418.89}
            maximum: {single: 255.17, two_party: 542.72}
          fire_kaiser:
            elected: 5%
            premium: {single: 203.01, two_party: 400.15}
            maximum: {single: 255.17, two_party: 487.47}
          police_kaiser:
            elected: 10%
            premium: {single: 130.37, two_party: 257.78}
            maximum: {single: 255.17, two_party: 468.62}
      part_b: {year: 2002, trend: part_b, maximum: {single: 54}}
      dental: {year: 2002, trend: before_medicare, maximum: {single: 35.75}}
    trend!:
      before_medicare: {2002: 7.25%, 2003: 7%, 2004: 6.75%, 2005: 6.5%}
      with_medicare: {2002: 7%, 2003: 6.75%, 2004: 6.5%}
      part_b: {2002: 6.5%}
    assumptions:
      participation_before_medicare!: {0: 85%}
      participation_with_medicare: null
      medicare_share: 90%
      spouse_coverage: 86%
      survivor_coverage: 70%
      frozen_shares: null
      age_factors: null
    funding!:
      employer_pays_after_months: 0
      due_after_months: 6
      has_simple_interest: true
      rate_lag_years: 1
      amortization: *amortization
      cost_groups: *cost_groups
