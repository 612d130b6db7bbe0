topic: Pension formulas
cases:
  - title: A higher rate for long service
    provision: >-
      The pension is 2% of final average pay for each of the first 20 years, and 3% for each later
      year, up to 75%.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: min(2% * min(service, 20) + 3% * max(service - 20, 0), 75%) * average_pay
    examples:
      - member: {age: 65, service: 30}
        working: A member retires at 65 with 30 years.
        pvfb: (2% × 20 + 3% × 10) × 50,000 × 15 = $525,000
      - member: {age: 65, service: 35}
        working: 85% is cut to 75%.
        pvfb: 75% × 50,000 × 15 = $562,500

  - title: Factors by age
    provision: >-
      The rate for each year of service rises evenly from 1.1% at 50 to 2% at 55, and to 2.5% at 63.
    plan: |
      tables:
        factor: {between: linear, rows: {50: 1.1%, 55: 2%, 63: 2.5%}}
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 50 and service >= 5
              pension: factor(age) * service * average_pay
    examples:
      - member: {age: 59, service: 20}
        working: A member retires with 20 years at 59, which is halfway from 55 to 63.
        pvfb: 2.25% × 20 × 50,000 × 21 = $472,500
      - member: {age: 65, service: 20}
        working: Beyond the table, its last factor holds.
        pvfb: 2.5% × 20 × 50,000 × 15 = $375,000

  - title: Factors by age and service
    provision: The rate for each year of service depends on both age and service at retirement.
    plan: |
      tables:
        factor: {between: step}   # each row and column holds until the next
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 55 and service >= 10
              pension: factor(age, service) * service * average_pay
    tables:
      factor.csv: |
        age,10,20,30
        55,1.4%,1.6%,1.8%
        60,1.7%,1.9%,2.1%
        65,2.0%,2.2%,2.4%
    examples:
      - member: {age: 62, service: 24}
        working: A member who retires at 62 with 24 years has the factor for 60 and 20.
        pvfb: 1.9% × 24 × 50,000 × 18 = $410,400
      - member: {age: 57, service: 33}
        working: The factor is that for 55 and 30.
        pvfb: 1.8% × 33 × 50,000 × 23 = $683,100

  - title: Accrual by period of service
    provision: Service before 2013 earns 2.5% a year, and later service earns 2%.
    plan: |
      definitions:
        earned: 2.5% * service_before(2013-01-01) + 2% * service_since(2013-01-01)
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: earned * average_pay
    examples:
      - member: {age: 60, service: 20}
        working: A member who was hired in 2005 retires in 2030, at 65.
        pvfb: (2.5% × 8 + 2% × 17) × 50,000 × 15 = $405,000
      - member: {age: 60, service: 5}
        working: All of the service is since 2013.
        pvfb: 2% × 10 × 50,000 × 15 = $150,000

  - title: Dollars for each year of service
    provision: The pension is $60 a month for each year of service, up to 30 years.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: 12 * $60 * min(service, 30)   # pensions are by the year
    examples:
      - member: {age: 65, service: 32}
        working: A member retires at 65 with 32 years.
        pvfb: 12 × 60 × 30 × 15 = $324,000
      - member: {age: 62, service: 22}
        working: With level pay, the cost is spread evenly over a career of 25 years.
        pvfb: 12 × 60 × 25 × 15 = $270,000
        normal_cost: 270,000 ÷ 25 = $10,800
        aal: 270,000 × 22 ÷ 25 = $237,600

  - title: A breakpoint
    provision: >-
      Each year of service earns 1.5% of the first $40,000 of final average pay, and 2% of the rest.
    plan: |
      definitions:
        per_year: 1.5% * min(average_pay, $40,000) + 2% * max(average_pay - $40,000, 0)
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: per_year * service
    examples:
      - member: {age: 65, service: 20}
        working: A member retires at 65 with 20 years.
        pvfb: (1.5% × 40,000 + 2% × 10,000) × 20 × 15 = $240,000
      - member: {age: 65, service: 20, annual_pay: 30000}
        working: All of the pay is below the breakpoint.
        pvfb: 1.5% × 30,000 × 20 × 15 = $135,000

  - title: A Social Security offset
    provision: >-
      The pension is reduced by half of the member's Social Security benefit, prorated for service
      of less than 30 years.
    plan: |
      census_columns:
        social_security: {type: dollars}   # each member's estimated yearly benefit
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: 2% * service * average_pay - 50% * social_security * min(service / 30, 1)
    examples:
      - member: {age: 65, service: 24, social_security: 18000}
        working: A member retires at 65 with 24 years, and $18,000 from Social Security.
        pvfb: (24,000 − 50% × 18,000 × 24 ÷ 30) × 15 = $252,000
      - member: {age: 65, service: 24, social_security: 18000, annual_pay: 10000}
        working: The offset of $7,200 is more than the $4,800 earned, and no pension is negative.
        pvfb: $0

  - title: A temporary supplement
    provision: Until age 62, a retiree also gets $300 a year for each year of service.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 55 and service >= 20
              pension: 2% * service * average_pay
              supplement: {amount: $300 * service, ends_when: age >= 62}
    examples:
      - member: {age: 58, service: 20}
        working: A member who retires at 58 with 20 years has the supplement for 4 years.
        pvfb: 20,000 × 22 + 300 × 20 × 4 = $464,000
        paid in 2028: 20,000 + 6,000 = $26,000
        paid in 2029: $20,000
      - member: {age: 63, service: 20}
        working: It is never paid to a member who retires after 62.
        pvfb: 20,000 × 17 = $340,000

  - title: The greater of two formulas
    provision: For each year of service, the pension is 2% of final average pay, or $900 if more.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: max(2% * service * average_pay, $900 * service)
    examples:
      - member: {age: 65, service: 20, annual_pay: 40000}
        working: A member retires at 65 with 20 years. On pay of $40,000, 2% is only $800.
        pvfb: 900 × 20 × 15 = $270,000
      - member: {age: 65, service: 20}
        working: On pay of $50,000, 2% is the greater.
        pvfb: 1,000 × 20 × 15 = $300,000

  - title: Final average pay by hire date
    provision: Pay is averaged over three years, or five for members hired since July 2011.
    plan: |
      tiers:
        general:
          pay_average_months: 36 if hire_date < 2011-07-01 else 60
    given: |
      assumptions:
        pay_increases: {general: 4%}
    examples:
      - member: {age: 60, service: 5, hire_date: 2020-01-01}
        working: A member who was hired in 2020 retires in 2030, at 65, after raises of 4% a year.
        pvfb: 20% × 50,000 × (1 + 1.04 + 1.04^2 + 1.04^3 + 1.04^4) ÷ 5 × 15 = $162,490
      - member: {age: 60, service: 15, hire_date: 2010-01-01}
        working: Only the last three years count.
        pvfb: 40% × 50,000 × (1.04^2 + 1.04^3 + 1.04^4) ÷ 3 × 15 = $337,632

  - title: Pay limits by hire date
    provision: >-
      Pay counts up to $150,000 for members hired since 2013, and up to $350,000 for others hired
      since 1996. Both limits rise by 2% a year.
    plan: |
      tiers:
        general:
          pay_limit:   # the first that fits applies
            - {hired_from: 2013-01-01, amount: 150000, year: 2025, growth: 2%}
            - {hired_from: 1996-01-01, amount: 350000, year: 2025, growth: 2%}
    examples:
      - member: {age: 63, service: 10, hire_date: 2015-01-01, annual_pay: 400000}
        working: A member who was hired in 2015 earns $400,000, and retires at the end of 2026.
        pvfb: 2% × 12 × 150,000 × 1.02 × 15 = $550,800
      - member: {age: 63, service: 20, hire_date: 2005-01-01, annual_pay: 400000}
        working: The second limit applies.
        pvfb: 2% × 22 × 350,000 × 1.02 × 15 = $2,356,200
      - member: {age: 63, service: 35, hire_date: 1990-01-01, annual_pay: 400000}
        working: Neither applies.
        pvfb: 2% × 37 × 400,000 × 15 = $4,440,000

  - title: A census column of the plan's own
    provision: >-
      Members who bought the upgrade earn 2.2% a year instead of 2%. Unused sick leave counts as
      service in the pension, but not towards eligibility.
    plan: |
      census_columns:
        bought_up: {type: flag, default: no}
        sick_leave_years: {type: number, default: 0}
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: (2.2% if bought_up else 2%) * (service + sick_leave_years) * average_pay
    examples:
      - member: {age: 65, service: 20, bought_up: "yes", sick_leave_years: 0.5}
        working: A member who bought it retires at 65 with 20 years, and half a year of leave.
        pvfb: 2.2% × 20.5 × 50,000 × 15 = $338,250
      - member: {age: 65, service: 20}
        working: With neither column, the defaults apply.
        pvfb: 2% × 20 × 50,000 × 15 = $300,000

  - title: One formula for several tiers
    provision: >-
      General members earn 2% a year and safety members 3%, both up to 80% of final average pay.
    plan: |
      definitions:
        accrued: min(multiplier * service, 80%) * average_pay
        multiplier: 2%
      tiers:
        general:
          pay_average_months: 36
          retirement:
            normal: {eligible: age >= 65, pension: accrued}
        safety:
          definitions: {multiplier: 3%}   # replaces the plan's, in `accrued` too
          pay_average_months: 36
          retirement:
            normal: {eligible: age >= 55, pension: accrued}
    examples:
      - member: {age: 55, service: 20, tier: safety}
        working: A safety member retires at 55 with 20 years.
        pvfb: 3% × 20 × 50,000 × 25 = $750,000
      - member: {age: 55, service: 28, tier: safety}
        working: 84% is cut to 80%.
        pvfb: 80% × 50,000 × 25 = $1,000,000
      - member: {age: 65, service: 20}
        working: A general member keeps the plan's multiplier.
        pvfb: 2% × 20 × 50,000 × 15 = $300,000
