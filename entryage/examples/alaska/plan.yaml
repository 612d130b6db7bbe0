# State of Alaska Teachers' Retirement System: the defined benefit pensions and retiree healthcare,
# closed since July 2006.
# Source: Buck's valuation as of June 30, 2021, Sections 1, 2 and 5.
# "Assumed" marks a point on which that report is silent, and "Not valued" what is left out.
format: 1
name: State of Alaska Teachers' Retirement System
labels:
  tier_1: Tier 1, hired before July 1, 1990
  tier_1_supplemental: Tier 1, with supplemental contributions
  tier_2: Tier 2

definitions:
  normal_age: 60 if tier == tier_2 else 55
  credited: service * (1 + 4.5 / 172) # 4.5 days of sick leave for each year of 172.
  years_at_2_percent: max(20, service_before(1990-07-01))
  accrued: >-
    max((2% * credited + 0.5% * max(credited - years_at_2_percent, 0)) * average_pay,
        12 * $25 * credited)
  # Service runs on during a disability or an occupational survivor's pension.
  at_normal_date: accrued(service = max(service, floor(service) + years_until(normal)))
  reaches_normal_date: >-
    age >= normal_age and service + years_retired >= 8 or service + years_retired >= 20
  # The Alaska COLA is 10% of the starting pension for residents, who are 60% of recipients. It is
  # part of each pension, as it is of those in pay (page 41), but gets no increases (page 62).
  # Not valued: that of today's deferred members in Tier 1, if their amounts leave it out.
  resident: 10% * 60%
  resident_at_start: resident if tier != tier_2 or age >= 65 else 0
  began_with_resident: tier != tier_2 or starting_age >= 65 or is_disabled
  # Who must pay for health coverage (pages 60 and 75).
  pays_premium: tier == tier_2 and age < 60 and service < 25 and not is_disabled

tiers:
  # Not valued: eligibility through claimed, part-time or other systems' service, and part-timers'
  # 0.75 years a year, which need more than one measure of service; debts for refunded service; the
  # optional forms, which are of equal value; ad hoc increases, which need 105% funding; and today's
  # average pay as a floor on the final one (page 72).
  tier_1: &teachers
    pay_average_months: 36
    member_contributions: 8.65%
    # Assumed: the federal limits for 2021, growing with inflation, and with no reduction for age.
    pay_limit: {amount: 290000, year: 2021, hired_from: 1996-07-01}
    benefit_limit: {by_age: {62: 230000}, year: 2021}
    equivalence_rate: 7.38% # Assumed: the valuation's rate.
    cola:
      - rate: min(75% * inflation, 9%) if age >= 65 or is_disabled else min(50% * inflation, 6%)
        when: age >= 60 or years_retired >= 8 or is_disabled
        share: 1 / (1 + resident) if began_with_resident else 1
      # The Alaska COLA, for Tier 2 pensions that began before 65.
      - {rate: resident, simple: true, when: tier == tier_2 and 65 <= age < 66 and not is_disabled}
    retirement:
      normal: &normal
        eligible: age >= normal_age and service >= 8 or service >= 20
        pension: accrued * (1 + resident_at_start)
        certain_years: 3 # The report's measure of the refund feature.
      early: &early
        <<: *normal
        eligible: age >= normal_age - 5 and service >= 8
        early_reduction: {until: age >= normal_age}
    termination:
      deferred: &deferred
        <<: *normal
        eligible: service >= 8
        starts_when: eligible(normal)
        refund_on_death: true # Assumed.
      refund: {refund: true}
    disability:
      disability_pension:
        eligible: service >= 5
        pension: 50% * pay * (1 + resident)
        children: {per_child: 20%, max_children: 4} # 10% of pay each.
        ends_when: reaches_normal_date
        converts_to: at_normal_date * (1 + resident) # Assumed: on average pay at disability.
      refund: {refund: true}
    death:
      occupational_death:
        share: 15%
        spouse_pension: 40% * pay * (1 + resident_at_start)
        ends_when: reaches_normal_date
        converts_to: at_normal_date * (1 + resident_at_start)
      spouse_pension:
        eligible: service >= 8
        spouse_pension: accrued * (1 + resident_at_start) # Assumed: at once, whatever the age.
        as_joint_survivor: 50%
        or_better: lump_sum # Assumed.
      # Not valued: $500 more where there are children, who mostly come with a spouse's pension.
      lump_sum: &lump_sum
        refund: true
        lump_sum: min($1,000 + $100 * service, $3,000) if service >= 1 else 0

  # Those who joined before July 1, 1982 and chose to pay 1% more for a spouse's pension.
  # Not valued: that the 1% is refunded only on death, since all of them are vested.
  tier_1_supplemental:
    <<: *teachers
    member_contributions: 9.65%
    retirement:
      normal: {<<: *normal, certain_years: 0, survivor: {share: 50%}}
      early: {<<: *early, certain_years: 0, survivor: {share: 50%}}
    termination:
      deferred: {<<: *deferred, certain_years: 0, survivor: {share: 50%}}
      refund: {refund: true}
    death:
      spouse_pension:
        eligible: service >= 1
        spouse_pension: 50% * accrued * (1 + resident)
        children:
          pension: (35% + min(10% * children, 40%)) * pay * (1 + resident)
      lump_sum: *lump_sum

  tier_2: *teachers

assumptions: # Assumed: members leave in mid-year.
  interest_rate: 7.38%
  inflation: 2.5%
  payroll_growth: 2.75%
  account_interest_rate: 4.5%
  pay_increases:
    rates: salary_scale(service)
  mortality:
    active: &employees
      table: RP-2014 White Collar Employee
      rolled_back: {scale: MP-2014, base_year: 2014, to_year: 2006}
      improvement: {scale: MP-2017, base_year: 2006}
    deferred:
      <<: *employees
      table: [RP-2014 White Collar Employee, RP-2014 White Collar Healthy Annuitant]
    retired: &healthy # Assumed: employees' rates below 50, where the annuitants' begin.
      <<: *employees
      table: [RP-2014 White Collar Healthy Annuitant, RP-2014 White Collar Employee]
      multiplier: 93% if sex == M else 90%
    beneficiary: *healthy
    disabled: {<<: *employees, table: RP-2014 Disabled}
  retirement:
    last_age: 80
    rates:
      - {when: eligible(normal), sex: M, rate: retiring.unreduced_male(age)}
      - {when: eligible(normal), sex: F, rate: retiring.unreduced_female(age)}
      - {sex: M, rate: retiring.reduced_male(age)}
      - {sex: F, rate: retiring.reduced_female(age)}
  termination:
    stops_at: retirement_eligibility # Assumed.
    rates: select_turnover(service, sex) if service < 8 else ultimate_turnover(age, sex)
  disability:
    stops_at: retirement_eligibility
    rates: disablement(age, sex)
  marriage: {male: 85%, female: 75%, husband_older_by: {male: 3, female: 2}}
  children: # Two from 25 to 45. Assumed: they stay dependent until the member would be 46.
    24: {number: 0, years: 0}
    25: {number: 2, years: 21}
    45: {number: 2, years: 1}
    46: {number: 0, years: 0}
  # The normal cost rate goes with all active members' pay (page 63), from which no exits are taken
  # (page 48). Members' contributions are on the same pay (page 11).
  timing: {normal_cost_on: payroll}

tables:
  retiring: {if_empty: nearest}

# Each valuation.yaml states its expenses.
# Not valued: the grading of the load to nothing over 20 years (page 71).
funding:
  # Page 25. Chosen with the answer in view: interest on cash flow is compound, and benefits are
  # paid after 5.5 months on average.
  smoothing: {years: 5, interest: compound}
  benefits_paid_after_months: 5.5
  nonemployer_pays_after_months: 0 # The state pays on July 1 (page 13).
  normal_cost_load: 15.57% # For rehires (page 71).
  rate_payroll: wider # It includes the defined contribution plan's members (page 11).
  pays_at_least_normal_cost: true # Page 57.
  rate_lag_years: 2
  adjusts_for_lag: true # Pages 13-15.
  # Employers pay 12.56% in all, and the state the rest (page 57). The pension gets what is left
  # after 6.36% and 6.72% for the defined contribution plan, and 2.98% and nothing for health (pages
  # 6, 19 and 35).
  fixed_rates:
    employer: {2021: 3.22%, 2022: 5.84%}
    nonemployer_pays_rest: true
    paid_after_months: 0 # The parts add up to the adopted rate, with no interest (page 57).
  amortization: &amortization # Page 63.
    method: level_percent
    periods: {experience: {years: 25}, initial: {until: 2039}}

# The plan is self-insured. Retirees pay the whole cost of dental, vision and audio (page 60).
health:
  # Assumed: a death in service leaves coverage if the member was vested, as it does a pension.
  covers: {retirement: true, disability: true, termination: true, death: service >= 8}
  starts_with_pension: true # Page 67.
  benefits:
    # Page 42 counts spouses by their own Medicare status.
    medical: {paid: before_medicare, spouse_goes_by: own_age}
    medicare: &with_medicare {paid: with_medicare, spouse_goes_by: own_age}
    # The further cost of today's retirees with no Part A: 242 of the 12,887 on Medicare (page 42),
    # and 5% of the younger (page 73). Assumed: a spouse has the retiree's chance.
    # Not valued: 5% of active members hired before April 1986. Only 36 have 35 years (page 44).
    part_b_only:
      <<: *with_medicare
      eligible: year < 2021
      elected: 242 / 12887 if birth_date < 1956-07-01 else 5%
    drugs: {}
    egwp: {<<: *with_medicare, is_income: true} # Medicare's subsidy for drugs.
    administration: {}
    # Assumed: today's retirees pay none. The report gives no service for them, and expects few of
    # those who would have to pay to enroll.
    contributions: {is_income: true, when: pays_premium, enrolled_when: false}
    # Only today's 661 children are valued, until 23 (pages 42 and 71). They are spread over the
    # enrolled retirees. Assumed: they are 17, since most parents are near 60. No ages are given.
    children:
      eligible: year < 2021
      elected: 661 / 11251
      when: year < 2027
      spouse_pays: 100% # So that spouses add nothing.
      covers_survivors: false
  # Claims at 65 are from page 73. tables/aging.csv compounds page 75's rates from that age, which
  # gives page 69's claims at other ages.
  premiums:
    medical:
      year: 2021
      trend: before_65
      claims: $15,926 * aging.medical(age)
    medicare:
      year: 2021
      trend: from_65
      claims: $1,619 * aging.medical(age)
    part_b_only:
      year: 2021
      trend: from_65
      claims: ($5,341 - $1,619) * aging.medical(age)
    drugs:
      year: 2021
      trend: drugs
      claims: ($3,375 if age < 65 else $3,474) * aging.drugs(age)
    egwp:
      year: 2021
      trend: drugs
      claims: $1,131 * aging.drugs(age)
    administration: {year: 2021, trend: fees, claims: $493}
    contributions:
      year: 2021
      trend: contributions
      claims: $8,448 # Page 75, for a retiree and for a spouse.
    children:
      year: 2021
      trend: before_65
      claims: $15,926 * aging.medical(17) + $3,375 * aging.drugs(17) + $493
  trend: # Pages 73-75. The report's FY22 begins in 2021.
    from_65: &from_65
      {2021: 5.4%, 2026: 5.4%, 2040: 5.3%, 2041: 5.2%, 2042: 5.1%, 2044: 5%, 2045: 4.9%, 2046: 4.8%,
       2047: 4.7%, 2048: 4.6%, 2049: 4.5%}
    before_65: {<<: *from_65, 2021: 6.3%, 2022: 6.1%, 2023: 5.9%, 2024: 5.8%, 2025: 5.6%}
    drugs: {<<: *from_65, 2021: 7.1%, 2022: 6.8%, 2023: 6.4%, 2024: 6.1%, 2025: 5.7%}
    fees: {2021: 4.5%}
    contributions: {2021: 0%, 2022: 4%}
  assumptions:
    # Page 76. Assumed: the other 80% enroll at 60, when coverage is free. Page 46 keeps those who
    # retire without it as deferred members.
    participation: 20% if pays_premium else 100%
    # Page 71. Assumed: it holds for everyone, as it does for 602 of 971 deferred members (page 42).
    spouse_coverage: 65% if sex == M else 60%
    # Coverage goes on only with a survivor's pension (page 60). Assumed: the 54% of pensions that
    # are joint (page 54), over the 78% of members who are married (page 71).
    survivor_coverage: 70%
    # Assumed: the middle of new retirees' commonest band (page 50). It matters only to the retirees
    # who are not yet enrolled.
    unknown_service: {retired: 22}
  funding:
    normal_cost_load: 12.03% # For rehires (page 71).
    rate_payroll: wider
    pays_at_least_normal_cost: true # Page 57.
    rate_lag_years: 2
    adjusts_for_lag: true # Pages 13-15.
    amortization: *amortization
