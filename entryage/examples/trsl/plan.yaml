# Teachers' Retirement System of Louisiana.
# Source: Foster & Foster's valuation as of June 30, 2016, Exhibits 5 and 6 and its funding policy.
# "Assumed" marks a point on which that report is silent. README.md lists them all.
format: 1
name: Teachers' Retirement System of Louisiana
labels:
  regular: Regular Teachers
  higher_ed: Higher Education
  lunch_a: Lunch Plan A
  lunch_b: Lunch Plan B
  k12: Regular Teachers and Lunch Plans
  option_2a: Option 2A
  oab: Original Amortization Base
  eaab: Experience Account Amortization Base
  lsu_extension: LSU Extension Service

definitions:
  normal_date: >-
    hire_date >= 2015-07-01 and age >= 62 and service >= 5 or
    1999-07-01 <= hire_date < 2015-07-01 and age >= 60 and service >= 5 or
    hire_date < 2011-01-01 and (age >= 55 and service >= 25 or service >= 30) or
    hire_date < 1999-07-01 and age >= 65 and service >= 20

tiers:
  regular: &teachers
    member_contributions: 8%
    pay_average_months: 60 if hire_date >= 2011-01-01 else 36
    pay_limit: {amount: 265000, year: 2016}
    benefit_limit:
      hired_from: 1999-07-01
      year: 2016
      by_age:
        {48: 63236, 49: 68621, 50: 74504, 51: 80937, 52: 87975, 53: 95683, 54: 104132, 55: 113401,
         56: 123573, 57: 134737, 58: 147011, 59: 160525, 60: 175424, 61: 191862, 62: 210000}
    equivalence_rate: 7.75% # Assumed: the valuation's rate.
    forms: # The shares are assumed.
      option_1: {share: 10%, certain_years: 10}
      option_2a: {share: 30%, survivor_share: 100%, pop_up: true}
      option_3: {share: 15%, survivor_share: 50%}
    # The forms above come to this for each married member. The disabled are valued as such even
    # once they could retire (Exhibit 4), so their spouses get the 75% of Exhibit 5.
    survivor_shares: {retired: 50%, disabled: 75%}
    retirement:
      service_pension:
        eligible: normal_date
        pension: &accrued
          per_year: 2.5%
          max_of_pay: 100%
          plus: [{amount: 300, hired_before: 1986-06-30}]
      two_percent_pension:
        eligible: hire_date < 1999-07-01 and (age >= 60 and service >= 5 or service >= 20)
        pension: &two_percent {<<: *accrued, per_year: 2%}
      early_pension:
        eligible: service >= 20
        pension: *accrued
        # Assumed: from when the member would have qualified by working on.
        early_reduction: {until: normal_date, service_continues: true}
    termination:
      deferred_pension: &deferred_pension
        eligible: service >= 5 and hire_date >= 1999-07-01
        share: 80%
        pension: *accrued
        starts_at_age: 60
        refund_on_death: true
      two_percent_deferred_pension:
        <<: *deferred_pension
        eligible: service >= 5 and hire_date < 1999-07-01
        pension: *two_percent
      refund: {refund: true}
    disability:
      service_pension: {eligible: normal_date, pension: *accrued}
      disability_pension:
        eligible: service >= 10 or service >= 5 and hire_date < 2011-01-01
        # The minimum is 40% of the state's least salary for a new teacher, which the report does
        # not give. Assumed: the survivor's $600 a month.
        pension: {per_year: 2.5%, max_of_pay: 50%, minimum: {amount: 7200, up_to_pay: 75%}}
        survivor: {share: 75%}
        children: {per_child: 50%, max_children: 1, max_of_pay: 75%}
      refund: {refund: true}
    death:
      spouse_pension:
        eligible: service >= 10
        spouse_pension: {per_year: 2.5%, max_of_pay: 100%, minimum: {amount: 7200}}
        as_joint_survivor: true
        children: &children
          pension: {per_year: 1.25%, max_of_pay: 50%, service_to_age: 60, minimum: {amount: 7200}}
          per_child: 50%
          max_children: 2
      family_pension: {eligible: service >= 5, children: *children}
      refund: {refund: true}
    drop: &drop
      eligible: service >= 30 or age >= 55 and service >= 25 or age >= 60 and service >= 5
      accrues: false
      after: {per_year: 2.5%}
      after_to_spouse: true

  higher_ed: *teachers

  lunch_a:
    <<: *teachers
    member_contributions: 9.1%
    retirement:
      three_percent_pension:
        eligible: >-
          hire_date < 1983-07-01 and
          (age >= 60 and service >= 5 or age >= 55 and service >= 25 or service >= 30)
        pension: {<<: *accrued, per_year: 3%}
      service_pension: {eligible: normal_date, pension: *accrued}
      two_percent_pension:
        eligible: service >= 20 and hire_date >= 1983-07-01 or age >= 60 and service >= 5
        pension: *two_percent
    disability:
      disability_pension:
        eligible: service >= 5
        pension: {per_year: 3%, min_of_pay: 60%, max_of_pay: 100%}
      refund: {refund: true}

  lunch_b:
    <<: *teachers
    member_contributions: 5%
    retirement:
      service_pension:
        eligible: age >= 60 and service >= 5 or age >= 55 and service >= 30
        pension: *two_percent
    termination:
      deferred_pension: {<<: *deferred_pension, eligible: service >= 5, pension: *two_percent}
      refund: {refund: true}
    disability:
      disability_pension:
        eligible: service >= 5
        pension: {per_year: 2%, min_of_pay: 30%, max_of_pay: 75%}
      refund: {refund: true}
    death:
      spouse_pension:
        eligible: service >= 20
        spouse_pension: {per_year: 2%}
        as_joint_survivor: true
      refund: {refund: true}
    drop: {<<: *drop, after: {per_year: 2%}}

benefit_increases: {min_age: 60, years_retired: 1, on_first: 60000}

assumptions:
  interest_rate: 7.75%
  inflation: 2.5%
  pay_increases:
    rates:
      - {after_drop: true, rate: 4.25%} # Assumed: a regular teacher's rate at 30 years.
      - {tiers: regular, rate: regular_by_service.salary_increase(service)}
      - {tiers: higher_ed, rate: higher_ed_by_service.salary_increase(service)}
      - {tiers: lunch_a, rate: lunch_a_by_service.salary_increase(service)}
      - {tiers: lunch_b, rate: lunch_b_by_service.salary_increase(service)}
  mortality:
    active: &healthy
      table: RP-2000 Combined Healthy
      improvement: {scale: Scale AA, base_year: 2000, to_year: 2025}
    retired: *healthy
    beneficiary: *healthy
    disabled: {table: RP-2000 Disabled}
  retirement:
    last_age: 75 # Assumed: the tables end at 74.
    rates:
      # Assumed: members who work on after DROP retire as those with 30 years do.
      - {after_drop: true, tiers: higher_ed, rate: higher_ed_by_age.retirement_30_plus(age)}
      - {after_drop: true, rate: regular_by_age.retirement_30_plus(age)}
      - {tiers: regular, service_below: 25, rate: regular_by_age.retirement_under_25(age)}
      - {tiers: regular, service_below: 30, rate: regular_by_age.retirement_25_29(age)}
      - {tiers: regular, rate: regular_by_age.retirement_30_plus(age)}
      - {tiers: higher_ed, service_below: 25, rate: higher_ed_by_age.retirement_under_25(age)}
      - {tiers: higher_ed, service_below: 30, rate: higher_ed_by_age.retirement_25_29(age)}
      - {tiers: higher_ed, rate: higher_ed_by_age.retirement_30_plus(age)}
      - {tiers: lunch_a, service_below: 30, rate: lunch_a_by_age.retirement_under_30(age)}
      - {tiers: lunch_a, rate: lunch_a_by_age.retirement_30_plus(age)}
      - {tiers: lunch_b, rate: lunch_b_by_age.retirement(age)}
  termination:
    stops_at: retirement_eligibility # Assumed.
    rates:
      # The report has no column for 3 to 4 years, so the one for 2 to 3 serves.
      - {tiers: regular, service_below: 1, rate: regular_by_age.termination_under_1(age)}
      - {tiers: regular, service_below: 2, rate: regular_by_age.termination_1_2(age)}
      - {tiers: regular, service_below: 4, rate: regular_by_age.termination_2_3(age)}
      - {tiers: regular, rate: regular_by_age.termination_4_plus(age)}
      - {tiers: higher_ed, service_below: 1, rate: higher_ed_by_age.termination_under_1(age)}
      - {tiers: higher_ed, service_below: 2, rate: higher_ed_by_age.termination_1_2(age)}
      - {tiers: higher_ed, service_below: 4, rate: higher_ed_by_age.termination_2_3(age)}
      - {tiers: higher_ed, rate: higher_ed_by_age.termination_4_plus(age)}
      - {tiers: lunch_a, rate: lunch_a_by_service.termination(service)}
      - {tiers: lunch_b, rate: lunch_b_by_service.termination(service)}
  disability:
    rates:
      - {tiers: regular, rate: regular_by_age.disability(age)}
      - {tiers: higher_ed, rate: higher_ed_by_age.disability(age)}
      - {tiers: lunch_a, rate: lunch_a_by_age.disability(age)}
      - {tiers: lunch_b, rate: lunch_b_by_age.disability(age)}
  converted_leave:
    rates: [{tiers: [regular, higher_ed], rate: 1.5%}, {rate: 1%}]
  marriage: {male: 75%, female: 75%, husband_older_by: 3}
  children:
    25: {number: 1.2, years: 17}
    30: {number: 1.4, years: 15}
    35: {number: 1.7, years: 13}
    40: {number: 1.7, years: 10}
    45: {number: 1.4, years: 8}
    50: {number: 1.1, years: 4}
    55: {number: 1, years: 0} # Assumed: the trend runs out.
  drop: {years: 3}
  # Assumed, with the statements' payments in view. Spreading a sum does not change its value.
  payout_years: {drop_account: 10, refund_due: 5}
  timing:
    decrements: middle # Assumed, as for payments in advance.
    exit_year_pay: full # The report takes normal cost as a rate of the whole payroll.

funding:
  smoothing: {years: 5, corridor: 20%}
  due_after_months: 6
  side_funds: {lsu_extension: own_statements, experience_account: reserve, employer_credit: reserve}
  amortization:
    method: level_dollar
    periods:
      experience: {years: 30, once_funded: {funded_ratio: 70%, years: 20}}
      plan_change: {years: 10}
      contribution_variance: {years: 5}
      gain_sharing: {years: 10}
    schedules:
      oab: {growth: [{rate: 6.5%, until_year: 2018}, {rate: 2%}]}
      eaab: {growth: [{rate: 6.5%, until_year: 2018}]}
    reamortize: {at_funded_ratio: 80%, from_year: 2019, every_years: 5}
  gain_sharing:
    threshold: 200000000
    is_indexed: true
    to_schedules: {oab: 50%, eaab: 50%}
    reserve: experience_account
    to_reserve: 50%
    increase_limits:
      - {funded_ratio: 55%, rate: 1.5%}
      - {funded_ratio: 65%, rate: 2%}
      - {funded_ratio: 75%, rate: 2.5%}
      - {funded_ratio: 80%, rate: 3%, increases_held: 2}
  contribution_variance: {surplus_to: eaab, until_year: 2041}
  minimum_rates:
    - {rate: 15.5%, while_unpaid: [oab, eaab], excess_to: employer_credit}
    - {rate: 11.8%}
  sub_plans: {k12: [regular, lunch_a, lunch_b], higher_ed: [higher_ed]}

accounting:
  service_life_rounding: up
