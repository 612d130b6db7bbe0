# Los Angeles Fire and Police Pension Plan, as of 2016. Earlier years state how they differ.
# Source: Segal Consulting's valuation as of June 30, 2016, Section 4, Exhibits III and IV.
# "Assumed" marks a point on which that report is silent. README.md lists them all.
format: 1
name: Los Angeles Fire and Police Pension Plan
job_classes: [fire, police]
employers: [city, harbor]
labels:
  tier5_6: Tiers 5 and 6
  harbor: Harbor Port Police
  part_b: Medicare Part B
  uflac: UFLAC settlement
  former_tier2_pension: Pension of former Tier 2 members

definitions:
  tier3_pension: min(2% * service + 1% * max(service - 20, 0), 70%) * average_pay
  service_disability_pension: (55% if service < 20 else 65% if service < 30 else 75%) * average_pay

tables:
  termination_by_age: {between: linear}
  disability: {between: linear}

tiers:
  tier1:
    pay_average_months: 1
    member_contributions: [{rate: 6%, until_service: 30}]
    cola: &full_cola {of_inflation: 100%}
    retirement:
      service_pension:
        eligible: service >= 20
        pension:
          per_year: 2%
          steps: [{from_service: 25, per_year: 1.666667%}]
          max_of_pay: 66.66667%
        survivor: {share: 100%, max_of_pay: 50%}
    # Assumed from Exhibit A's ages at retirement, less an entry age of 23.8: a pension of
    # 45% of pay continues whole, and a disability pension of 55% continues at 50%.
    survivor_shares: {retired: 100%, disabled: 91%}

  tier2:
    pay_average_months: 1
    member_contributions:
      - {rate: 7%, until_service: 30}
      # Optional, to keep the health subsidy unfrozen. Each tier's share is what its expected
      # contributions in Chart 14 leave, after the regular rate.
      - &health_option {rate: 2%, share: 64%, until_year: 2036}
    cola: *full_cola
    retirement:
      service_pension:
        eligible: service >= 20
        pension:
          per_year: 2%
          steps: [{from_service: 25, of_pay: 55%, per_year: 3%}]
          max_of_pay: 70%
        survivor: &tier2_survivor {share: 100%, max_of_pay: 55%}
    disability:
      service_disability:
        share: 90%
        pension: service_disability_pension
        survivor: {share: 100%, max_of_pay: 50%}
      nonservice_disability:
        eligible: service >= 5
        pension: 40% * average_pay
        survivor: {share: 100%}
    # The valuation takes every death in service to be service-connected.
    death:
      spouse_pension:
        spouse_pension: (50% if service < 25 else 55%) * average_pay
    drop: &drop_at_any_age {eligible: service >= 25, interest_rate: 5%, cola_cap: 3%}
    # Assumed as for Tier 1: 55% out of 59.5% of pay, and 50% out of 65%.
    survivor_shares: {retired: 92%, disabled: 77%}

  tier3:
    pay_average_months: 12
    member_contributions: [{rate: 8%, until_service: 30}, {<<: *health_option, share: 67%}]
    cola: &capped_cola {of_inflation: 100%, cap: 3%, prorated: true}
    retirement:
      service_pension:
        eligible: age >= 50 and service >= 10
        pension: tier3_pension
        survivor: {share: 60%}
    termination:
      deferred_pension:
        eligible: service >= 10
        pension: tier3_pension
        starts_at_age: 50
        survivor: {share: 60%}
      refund: {refund: true}
    disability: &disability
      service_disability:
        share: 90%
        pension: service_disability_pension
        survivor: {share: 60%}
      nonservice_disability:
        eligible: service >= 5
        pension: 40% * average_pay
        survivor: {share: 60%}
    death: &death
      spouse_pension:
        spouse_pension: 75% * average_pay
      basic_death_benefit: &basic_death_benefit
        lump_sum: min(8.333333% * service, 50%) * average_pay # a month's pay a year, up to six
        refund: true
    drop: &drop_at_50 {eligible: age >= 50 and service >= 25, interest_rate: 5%, cola_cap: 3%}

  tier4:
    pay_average_months: 12
    member_contributions: [{rate: 8%, until_service: 30}, {<<: *health_option, share: 59%}]
    cola: *capped_cola
    retirement:
      service_pension:
        eligible: service >= 20
        pension: tier3_pension
        survivor: {share: 60%}
    disability: *disability
    death: *death
    drop: *drop_at_any_age

  tier5:
    pay_average_months: 12
    member_contributions: [{rate: 9%, until_service: 33}, {<<: *health_option, share: 68%}]
    cola: *capped_cola
    retirement:
      service_pension:
        eligible: age >= 50 and service >= 20 and hire_date >= 1980-12-08
        pension: &tier5_pension
          steps:
            - {from_service: 20, of_pay: 50%, per_year: 3%}
            - {from_service: 29, per_year: 4%}
            - {from_service: 30, per_year: 3%}
          max_of_pay: 90%
        survivor: {share: 60%}
      former_tier2_pension:
        eligible: age >= 50 and service >= 20 and hire_date < 1980-12-08
        pension: *tier5_pension
        survivor: *tier2_survivor
    termination:
      deferred_pension:
        eligible: service >= 20
        pension: tier3_pension
        starts_at_age: 50
        survivor: {share: 60%}
      refund: {refund: true}
    disability: *disability
    death: *death
    drop: *drop_at_50

  tier6:
    pay_average_months: 24
    member_contributions: [{rate: 9%, until_service: 33}, {rate: 2%, until_service: 25}]
    cola: *capped_cola
    retirement:
      service_pension:
        eligible: age >= 50 and service >= 20
        pension:
          steps:
            - {from_service: 20, of_pay: 40%, per_year: 3%}
            - {from_service: 25, per_year: 4%}
            - {from_service: 30, per_year: 5%}
          max_of_pay: 90%
        survivor: {share: 70%}
    termination:
      deferred_pension:
        eligible: service >= 20
        pension: tier3_pension
        starts_at_age: 50
        survivor: {share: 70%}
      refund: {refund: true}
    disability:
      service_disability:
        share: 90%
        pension: service_disability_pension
        survivor: {share: 80%}
      nonservice_disability:
        eligible: service >= 5
        pension: 40% * average_pay
        survivor: {share: 70%}
    death:
      spouse_pension:
        spouse_pension: 80% * average_pay
      basic_death_benefit: *basic_death_benefit
    drop: *drop_at_50

assumptions:
  interest_rate: 7.5%
  inflation: 3.25%
  payroll_growth: 4%
  account_interest_rate: 5%
  pay_increases:
    general: 4%
    rates: merit_increases(service)
  mortality:
    active: &set_back
      table: RP-2000 Combined Healthy
      improvement: {scale: Scale BB, base_year: 2000, to_year: 2022}
      age_shift: -1
    retired: *set_back
    disabled: &set_forward {<<: *set_back, age_shift: 1}
    beneficiary: *set_forward
  retirement:
    last_age: 65
    rates:
      - {job_classes: fire, tiers: [tier1, tier2, tier4], rate: retirement.fire_2_4(age)}
      - {job_classes: fire, tiers: [tier3, tier5], rate: retirement.fire_3_5(age)}
      - {job_classes: fire, tiers: tier6, rate: retirement.fire_6(age)}
      - {tiers: [tier1, tier2, tier4], rate: retirement.police_2_4(age)}
      - {tiers: [tier3, tier5], rate: retirement.police_3_5(age)}
      - {tiers: tier6, rate: retirement.police_6(age)}
  termination:
    stops_at: retirement_eligibility
    rates:
      - {when: service < 5, rate: "termination_by_service(service, job_class)"}
      - {rate: "termination_by_age(age, job_class)"}
  disability:
    stops_at: drop_eligibility
    rates: disability(age, job_class)
  marriage: {male: 80%, female: 60%, husband_older_by: 3}
  drop: {participation: 95%, years: 5}
  timing:
    # Assumed, with the published figures in view. Only the 2002 report states the timing of exits.
    decrements: start
    # Chart 14 puts Tier 6's contributions at 11% of a whole year's payroll, discounted half a year.
    normal_cost_on: payroll
    payments_in: advance # Assumed: the textbook convention.

funding:
  smoothing: {years: 7, corridor: 40%}
  employer_pays_after_months: 0.5
  admin_expense_rate: 0.94%
  rate_lag_years: 1
  payment_dates: {july_15: 0.5, biweekly: 6}
  pick_up: {tiers: [tier5], rate: 1%, from_funded_ratio: 100%}
  amortization: &amortization
    method: level_percent
    periods:
      experience: {years: 20}
      assumption_change: {years: 25}
      plan_change: {years: 15}
    surplus: {years: 30}
  cost_groups: &cost_groups
    tier1: {tiers: [tier1], employers: [city], method: level_dollar, fresh_start: {until: 2037}}
    tier2: {tiers: [tier2], employers: [city], amortization_payroll: employer}
    tier3: {tiers: [tier3], employers: [city], amortization_payroll: employer}
    tier4: {tiers: [tier4], employers: [city], amortization_payroll: employer}
    tier5_6: {tiers: [tier5, tier6], employers: [city]}
    harbor: {tiers: [tier5, tier6], employers: [harbor]}

accounting:
  measurement: rolled_forward
  experience_dated: start

# Source: Segal's OPEB valuation of the same date, Section 4, Exhibits II and III.
health:
  covers: {retirement: true, disability: true, termination: true, death: true}
  min_service: 10
  starts_at_age: 55
  benefits:
    basic: {paid: before_medicare, spouse_goes_by: member_age, earned_per_year: 4%}
    medicare:
      paid: with_medicare
      spouse_goes_by: member_age
      earned_by_service: {10: 75%, 15: 90%, 20: 100%}
    part_b: {paid: with_medicare, is_in_census: false}
    dental: {earned_per_year: 4%, elected: 80%, covers_survivors: false}
  premiums:
    basic:
      year: 2016
      trend: medical
      maximum: {single: 1535.59, survivor: 748.03}
      maximum_trend_cap: 7%
      frozen_maximum: {single: 1097.41, survivor: 595.60}
      carriers:
        fire_medical:
          {job_classes: fire, elected: 80%, premium: {single: 903.02, two_party: 1472.62}}
        fire_kaiser:
          {job_classes: fire, elected: 10%, premium: {single: 685.44, two_party: 1360.86}}
        fire_blue_cross:
          {job_classes: fire, elected: 5%, premium: {single: 1435.13, two_party: 1781.12, survivor: 1208.32}}
        fire_california_care:
          {job_classes: fire, elected: 5%, premium: {single: 1435.13, two_party: 1439.35, survivor: 869.09}}
        blue_cross_ppo:
          {job_classes: police, elected: 65%, premium: {single: 947.42, two_party: 1884.91}}
        blue_cross_hmo:
          {job_classes: police, elected: 15%, premium: {single: 836.17, two_party: 1554.22}}
        police_kaiser:
          {job_classes: police, elected: 20%, premium: {single: 579.9, two_party: 1149.04}}
    medicare:
      year: 2016
      trend: medical
      maximum_trend: medical
      carriers:
        fire_medical:
          job_classes: fire
          elected: 85%
          premium: {single: 610.02, two_party: 886.62}
          maximum: {single: 487.71, two_party: 764.31}
          frozen_maximum: {single: 480.41, two_party: 757.01}
        fire_kaiser:
          job_classes: fire
          elected: 15%
          premium: {single: 387.52, two_party: 765.04}
          maximum: {single: 487.71, two_party: 765.04}
          frozen_maximum: {single: 480.41, two_party: 765.04}
        blue_cross_ppo:
          job_classes: police
          elected: 75%
          premium: {single: 574.42, two_party: 1121.42}
          maximum: {single: 487.71, two_party: 1034.71}
          frozen_maximum: {single: 480.41, two_party: 818.4}
        blue_cross_hmo:
          job_classes: police
          elected: 10%
          premium: {single: 607.17, two_party: 1202.73}
          maximum: {single: 487.71, two_party: 1083.27}
          frozen_maximum: {single: 480.41, two_party: 840.65}
        police_kaiser:
          job_classes: police
          elected: 15%
          premium: {single: 209.32, two_party: 413.64}
          maximum: {single: 487.71, two_party: 413.64}
          frozen_maximum: {single: 480.41, two_party: 413.64}
    part_b: {year: 2016, trend: part_b, maximum: {single: 121.80}}
    dental: {year: 2016, trend: dental, maximum: {single: 43.24}}
  trend:
    medical:
      {2016: 7%, 2018: 6.75%, 2019: 6.5%, 2020: 6.25%, 2021: 6%, 2022: 5.75%, 2023: 5.5%,
       2024: 5.25%, 2025: 5%}
    part_b: {2016: 5%}
    dental: {2016: 5%}
  assumptions:
    participation_before_medicare: {10: 45%, 15: 60%, 20: 75%, 25: 95%}
    participation_with_medicare: {10: 80%, 15: 85%, 20: 90%, 25: 95%}
    spouse_coverage: 80%
    # Assumed: those who do not pay the optional 2%.
    frozen_shares: {tier2: 36%, tier3: 33%, tier4: 41%, tier5: 32%}
    # Assumed: the average ages at retirement, less an entry age of 23.8.
    unknown_service: {retired: 28, disabled: 20, beneficiary: 25, deferred: 15}
    age_factors_on: subsidy
    age_factors:
      basic:
        retiree:
          male: {55: 0.9269, 60: 1.1008, 64: 1.2629}
          female: {55: 0.9570, 60: 1.0315, 64: 1.0942}
        spouse:
          male: {55: 0.7295, 60: 0.9766, 64: 1.2328}
          female: {55: 0.8262, 60: 0.9583, 64: 1.0785}
      medicare:
        retiree:
          male: {65: 0.9132, 70: 1.0584, 75: 1.1406, 80: 1.2283}
          female: {65: 0.7762, 70: 0.8365, 75: 0.9004, 80: 0.9708}
  funding:
    employer_pays_after_months: 0.5
    admin_expense_rate: 0.06%
    rate_lag_years: 1
    payment_dates: {july_15: 0.5, biweekly: 6}
    amortization: {<<: *amortization, trend_as: experience}
    cost_groups:
      <<: *cost_groups
      tier1: {tiers: [tier1], employers: [city], method: level_dollar}
  accounting: {standards: gasb_43_45}
