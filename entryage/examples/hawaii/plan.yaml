# Employees' Retirement System of the State of Hawaii.
# Source: Gabriel, Roeder, Smith's valuation as of June 30, 2016, Tables 6 and 15 to 18.
# "Assumed" marks a point on which that report is silent, and "Not valued" what is left out.
format: 1
name: Employees' Retirement System of the State of Hawaii
labels:
  police_fire: Police and Fire
  judges: Judges and Elected Officers
  hybrid_2012: Hybrid, hired after June 30, 2012
  police_fire_2012: Police and Fire, hired after June 30, 2012
  judges_2012: Judges and Elected Officers, hired after June 30, 2012

job_classes: [general, teacher, police_fire]
census_columns:
  out_at_25: {type: flag, default: no} # Sewer workers, water safety officers and EMTs.
  elected: {type: flag, default: no} # Elected and legislative officers, as against judges.
  unconverted_service: {type: number, default: 0} # A hybrid member's noncontributory years.

definitions:
  # Each tier has its own `accrued` and `reduction`, and may replace any of the next six.
  vesting_years: 5
  refund_match: 100%
  yearly_increase: 2.5%
  duty_share_of_pay: 50%
  disability_pension: max(1.75% * service, 30%) * average_pay
  deferred_date: eligible(retirement)
  age_factor: 1 if eligible(normal) else max(1 - reduction, 0)
  has_25_and_out: out_at_25 and service >= 25
  # Assumed: the report gives no share of pay. This is 50%, rising from 10 years to 100% at 20.
  salary_benefit: min(max(5% * service, 50%), 100%) * pay if service >= 1 else 0

  all_deaths: multiples.ordinary_death(job_class) + multiples.duty_death(job_class)
  all_disabilities: multiples.ordinary_disability(job_class) + multiples.duty_disability(job_class)
  old_hybrid_date: age >= 62 and service >= 5 or age >= 55 and service >= 30 or has_25_and_out
  rate_column: >-
    ("teacher_male" if sex == M else "teacher_female") if job_class == teacher else
    ("general_male" if sex == M else "general_female")
  # The plan's own table is printed for every fifth age from 50 to 90. Assumed: rates grow
  # geometrically between those ages, and beyond them at the nearest pace, up to 50%.
  sample_age: min(max(5 * floor(age / 5), 50), 85)
  five_year_growth: retiree_deaths(sample_age + 5, sex) / retiree_deaths(sample_age, sex)
  general_deaths: retiree_deaths(sample_age, sex) * five_year_growth ** ((age - sample_age) / 5)

# As in the report, retirees take the life annuity, and there are no children or remarriages.
# Not valued: the 100% joint and survivor form that half of the disabled choose, since forms are for
# retirement only; the five-year average with vacation pay for members from before 1971; balances
# moved into the hybrid class, which have no match; and the federal limit on pay (page 60), for
# which the report gives no amount.
tiers:
  contributory: &contributory
    definitions:
      accrued: 2% * service * average_pay
      # Assumed: under 50, the 4% a year takes the place of the 5%.
      reduction: 5% * min(55 - age, 5) + 4% * max(50 - age, 0)
    pay_average_months: 36
    member_contributions: 7.8%
    equivalence_rate: 7% # Assumed: the valuation's rate.
    # The first increase comes 9 months after a mid-year exit. Three quarters of one after 6 months
    # is worth the same. Teachers retire as the year begins, and wait 12 months.
    cola: {rate: yearly_increase * (75% if 0 < years_retired < 1 else 100%), simple: true}
    retirement:
      normal: {eligible: age >= 55 and service >= 5 or has_25_and_out, pension: accrued}
      early: &early {eligible: service >= 25, pension: accrued, early_factor: age_factor}
    termination:
      deferred: &deferred
        eligible: service >= vesting_years
        pension: accrued
        early_factor: age_factor
        starts_when: deferred_date
        refund_on_death: true # Assumed.
        or_better: refund
      refund: &refund
        lump_sum: account * (refund_match if service >= vesting_years else 100%)
    disability:
      duty_disability:
        share: multiples.duty_disability(job_class) / all_disabilities
        pension: duty_share_of_pay * average_pay
        refund: true
      ordinary_disability: {eligible: service >= 10, pension: disability_pension}
      deferred: {<<: *deferred, refund_on_death: false} # Assumed: the others are as leavers.
      refund: *refund
    death:
      duty_death: &duty_death
        share: multiples.duty_death(job_class) / all_deaths
        spouse_pension: 50% * average_pay
        refund: true
      option_2: &option_2
        eligible: eligible(retirement)
        spouse_pension: accrued
        early_factor: age_factor
        as_joint_survivor: true
        or_better: lump_sum
      # Assumed: the share who choose an annuity is of those who could not yet retire.
      option_3: &option_3
        eligible: service >= 10
        share: multiples.choosing_annuity(job_class)
        spouse_pension: disability_pension
        as_joint_survivor: 50%
      lump_sum: {refund: true, lump_sum: salary_benefit}

  police_fire:
    <<: *contributory
    definitions:
      accrued: min(2.5% * service, 80%) * average_pay
      reduction: 0
    member_contributions: 12.2%
    retirement:
      normal: {eligible: age >= 55 and service >= 5 or service >= 25, pension: accrued}

  judges:
    <<: *contributory
    definitions:
      accrued: min(3.5% * service * average_pay + annuity(account), 75% * average_pay)
      reduction: 0
    retirement:
      normal:
        eligible:
          - age >= 55 and service >= 5
          - service >= (10 if elected or hire_date < 1999-07-01 else 25)
        pension: accrued

  noncontributory:
    <<: *contributory
    definitions:
      accrued: 1.25% * service * average_pay
      reduction: 6% * max(62 - age, 0)
      vesting_years: 10
      duty_share_of_pay: 35%
      disability_pension: max(accrued, 12.5% * average_pay)
      deferred_date: age >= 65 or eligible(early)
    member_contributions: []
    retirement:
      normal:
        eligible: age >= 62 and service >= 10 or age >= 55 and service >= 30 or has_25_and_out
        pension: accrued
      early: &early_at_55 {<<: *early, eligible: age >= 55 and service >= 20}
    death:
      duty_death: {<<: *duty_death, spouse_pension: 30% * average_pay, refund: false}
      option_b:
        eligible: eligible(retirement)
        spouse_pension: accrued
        early_factor: age_factor
        as_joint_survivor: true
      spouse_pension: {eligible: service >= 10, spouse_pension: 50% * accrued} # Assumed: half.

  hybrid: &hybrid
    <<: *contributory
    definitions:
      accrued: (2% * service - 0.75% * min(unconverted_service, service)) * average_pay
      reduction: 5% * max(62 - age, 0)
      refund_match: 150%
      duty_share_of_pay: 35%
      disability_pension: max(accrued, 25% * average_pay)
    member_contributions: 9.75% if out_at_25 else 6%
    retirement:
      normal: {eligible: old_hybrid_date, pension: accrued}
      early: *early_at_55
    death: &hybrid_death
      duty_death: *duty_death
      option_2: *option_2
      option_3: *option_3
      lump_sum: *refund

  hybrid_2012:
    <<: *hybrid
    definitions:
      accrued: 1.75% * service * average_pay
      reduction: 5% * max(65 - age, 0)
      vesting_years: 10
      refund_match: 120%
      yearly_increase: 1.5%
      duty_share_of_pay: 35%
      disability_pension: max(accrued, 25% * average_pay)
    pay_average_months: 60
    member_contributions: 11.75% if out_at_25 else 8%
    retirement:
      normal:
        eligible: [{age: 65, service: 10}, {age: 60, service: 30}, age >= 55 and has_25_and_out]
        pension: accrued
      early: {<<: *early, eligible: age >= 55 and service >= 20 or has_25_and_out}
    death: {<<: *hybrid_death, lump_sum: {refund: true}} # Table 16 shows no match on death.

  police_fire_2012:
    <<: *contributory
    definitions:
      accrued: min(2.25% * service, 80%) * average_pay
      reduction: 0
      vesting_years: 10
      yearly_increase: 1.5%
    pay_average_months: 60
    member_contributions: 14.2%
    retirement:
      # Assumed: 55 with 25 years is unreduced, as in Table 17. Table 16 takes 6% a year under 60,
      # but the group has no rates of reduced retirement.
      normal: {eligible: [{age: 60, service: 10}, {age: 55, service: 25}], pension: accrued}

  judges_2012:
    <<: *contributory
    definitions:
      accrued: min(3% * service, 75%) * average_pay
      reduction: 6% * max(60 - age, 0)
      vesting_years: 10
      yearly_increase: 1.5%
      disability_pension: max(3% * service, 30%) * average_pay
    pay_average_months: 60
    member_contributions: 9.8%
    retirement:
      normal: {eligible: age >= 60 and service >= 10, pension: accrued}
      early: {<<: *early, eligible: age >= 55 and service >= 25 or elected and service >= 10}

assumptions:
  interest_rate: 7.65% # Until 2016, whose valuation.yaml has 7%. The other assumptions are 2016's.
  inflation: 2.5%
  payroll_growth: 3.5%
  account_interest_rate: 2% if hire_date >= 2011-07-01 else 4.5%
  pay_increases:
    rates: salary_scale(service + 1, job_class) # Assumed: year 1 is the first year of work.
  mortality:
    active: {table: RP-2014 Employee, multiplier: all_deaths} # Assumed: with no projection.
    retired: &healthy
      rate: min(general_deaths, 50%)
      multiplier: retiree_multiple(job_class, sex) / (100% if sex == M else 107%)
      improvement: {scale: Scale BB, base_year: 2016}
    beneficiary: *healthy # Assumed.
    disabled: {<<: *healthy, age_shift: 5, floor: 3.5% if sex == M else 2.5%}
  retirement:
    last_age: 75
    rates:
      - {tiers: [police_fire, police_fire_2012], when: age < 45, rate: 0} # Assumed.
      - {tiers: police_fire, when: service < 10 and age < 65, rate: 0}
      - {tiers: [police_fire, police_fire_2012], rate: police_fire_retiring(age)}
      # Assumed: judges and elected officers retire as other contributory members do.
      - tiers: [contributory, judges, judges_2012]
        rate: >-
          contributory_unreduced(age, rate_column) if eligible(normal)
          else contributory_reduced(age, rate_column)
      - {when: age < 50 or age < 55 and not eligible(normal), rate: 0}
      - {tiers: noncontributory, when: age < 55, rate: 10% if sex == M else 11%} # 25 and out.
      - tiers: noncontributory
        rate: >-
          noncontributory_unreduced(age, rate_column) if eligible(normal)
          else noncontributory_reduced(age, rate_column)
      - {when: age < 55, rate: 6%} # 25 and out.
      # Assumed: the rate at 61 holds for later reduced retirements.
      - {when: not eligible(normal), rate: "hybrid_reduced(age, rate_column)"}
      - {tiers: hybrid, rate: "hybrid_unreduced(age, rate_column)"}
      # Assumed: the 10% for each year of delay compounds, and applies at every later age.
      - rate: min(hybrid_unreduced(age, rate_column) * 1.1 ** years_since(old_hybrid_date), 1)
  termination:
    stops_at: retirement_eligibility
    rates: withdrawal(service, job_class)
  disability:
    rates: all_disabilities * disablement(age)
  converted_leave:
    rates: multiples.sick_leave(job_class)
  marriage: {male: 100%, female: 100%, husband_older_by: 4}
  timing:
    retirement: start if job_class == teacher else middle
    termination: start if job_class == teacher else middle
    normal_cost_on: payroll # Page 62: the rate is applied to the pay of all active members.
    # Not valued: testing eligibility on the age and service at a mid-year exit (page 74). It is
    # tested as the year begins.

tables:
  withdrawal: {unit: per_1000}
  contributory_reduced: {if_empty: nearest}
  multiples:
    columns: [ordinary_death, choosing_annuity, duty_death, ordinary_disability, duty_disability,
              sick_leave]
    rows:
      general: [75%, 41%, 5%, 210%, 30%, 3.75%]
      teacher: [55%, 52%, 5%, 75%, 5%, 4.25%]
      police_fire: [58%, 24%, 12%, 70%, 75%, 5%]
  retiree_multiple:
    columns: [male, female]
    rows: {general: [100%, 107%], teacher: [90%, 95%], police_fire: [120%, 107%]}
  retiree_deaths: # General employees', in 2016, with their multiples applied.
    between: step
    columns: [male, female]
    rows:
      50: [0.1626%, 0.1140%]
      55: [0.3963%, 0.1937%]
      60: [0.6301%, 0.2735%]
      65: [0.9489%, 0.3532%]
      70: [1.3733%, 0.7404%]
      75: [2.1071%, 1.3116%]
      80: [3.6268%, 2.2573%]
      85: [6.6210%, 4.1830%]
      90: [12.1005%, 8.2371%]
  disablement: # Assumed: straight lines between these ages, and the last holds after 60.
    between: linear
    rows: {25: 0, 30: 0.001%, 35: 0.008%, 40: 0.026%, 45: 0.064%, 50: 0.146%, 55: 0.198%,
           60: 0.217%}
  police_fire_retiring:
    rows: {45-49: 12.5%, 50-54: 15%, 55-57: 20%, 58: 22%, 59: 25%, 60-64: 30%, 65+: 100%}

funding:
  # Pages 32 and 63. Chosen with the answer in view: simple interest on cash flow at mid-year.
  smoothing: {years: 4, expected_on: actuarial_value, offsets_gains: true, net_of_expenses: true}
  due_after_months: 6 # Contributions come in through the year (page 74).
  admin_expense_rate: 0.35% # Page 29.
  # The law fixes the rates, and the valuation finds the period (page 62). Assumed: new entrants
  # are like those with under 2 years of service, and so are in the tiers of 2012. Not valued: the
  # report's own profile of them (pages 63-64), since a plan cannot state one.
  fixed_rates: {projection: open_group}
  cost_groups: # Rates are from page 44.
    police_fire:
      tiers: [police_fire, police_fire_2012]
      fixed_rates: {employer: 25%}
    all_other:
      tiers: [contributory, judges, noncontributory, hybrid, hybrid_2012, judges_2012]
      fixed_rates: {employer: 17%}
  # The plan keeps no layers. Its rates are compared with the law's limit of 30 years (page 6).
  amortization:
    method: level_percent
    periods: {experience: {years: 30}}
    fresh_start: {years: 30}

# The report has no GASB figures, nor the bond rate that the test of their discount rate would need.
accounting: {standards: []}
