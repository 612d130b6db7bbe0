topic: Eligibility and early retirement
cases:
  - title: Rule of 80
    provision: >-
      A member may retire at 65 with 5 years of service, or when age and service add up to 80.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65 and service >= 5 or age + service >= 80
              pension: 2% * service * average_pay
    examples:
      - member: {age: 52, service: 24}
        working: A member of 52 with 24 years qualifies at 54, with 26.
        pvfb: 26,000 × 26 = $676,000
      - member: {age: 63, service: 1}
        working: He first has 5 years at 67.
        pvfb: 5,000 × 13 = $65,000
      - member: {age: 52, service: 23.25}
        working: With 23 years he would retire at 55 with 26, and with 24 at 54 with 26.
        pvfb: 75% × 26,000 × 25 + 25% × 26,000 × 26 = $656,500

  - title: Retirement age by hire date
    provision: The retirement age is 60, or 62 for members hired since July 2011.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= (60 if hire_date < 2011-07-01 else 62)
              pension: 2% * service * average_pay
    examples:
      - member: {age: 58, service: 10, hire_date: 2015-01-01}
        working: A member of 58 who was hired in 2015 retires at 62, with 14 years.
        pvfb: 14,000 × 18 = $252,000
      - member: {age: 58, service: 10, hire_date: 2011-06-30}
        working: The hire date decides, even where there has been a break in service.
        pvfb: 12,000 × 20 = $240,000

  - title: A reduction for each year early
    provision: >-
      From 55, a member may retire on a pension that is reduced by 5% for each year until age 65 or
      the rule of 85.
    plan: |
      definitions:
        full_pension_due: age >= 65 or age + service >= 85
      tiers:
        general:
          retirement:
            normal: {eligible: full_pension_due, pension: 2% * service * average_pay}
            early:
              eligible: age >= 55
              pension: 2% * service * average_pay
              early_reduction: {until: full_pension_due, per_year: 5%}
    examples:
      - member: {age: 57, service: 22}
        working: A member retires at 57 with 22 years. With no more service, he is 6 years early.
        pvfb: 22,000 × (1 − 6 × 5%) × 23 = $354,200
      - member: {age: 57, service: 10}
        working: Age 65 comes first.
        pvfb: 10,000 × (1 − 8 × 5%) × 23 = $138,000

  - title: A reduction for each year early, as though service went on
    plan: |
      tiers:
        general:
          retirement:
            early:
              eligible: age >= 55
              pension: 2% * service * average_pay
              early_reduction: {until: age + service >= 85, service_continues: true, per_year: 5%}
    examples:
      - member: {age: 57, service: 22}
        working: Each year adds two points to his 79, so he is 3 years early.
        pvfb: 22,000 × (1 − 3 × 5%) × 23 = $430,100

  - title: A reduction in several slopes
    provision: >-
      An early pension is reduced by 1/15 for each of the first five years before 65, and by 1/30
      for each of the next five.
    plan: |
      tiers:
        general:
          retirement:
            normal: {eligible: age >= 65, pension: 2% * service * average_pay}
            early:
              eligible: age >= 55
              pension: 2% * service * average_pay
              early_factor: 1 - min(65 - age, 5) / 15 - max(60 - age, 0) / 30
    examples:
      - member: {age: 57, service: 20}
        working: A member retires at 57 with 20 years.
        pvfb: 20,000 × (1 − 5 ÷ 15 − 3 ÷ 30) × 23 = $260,667
      - member: {age: 62, service: 20}
        working: Only the first slope applies.
        pvfb: 20,000 × (1 − 3 ÷ 15) × 18 = $288,000

  - title: A table of early retirement factors
    provision: An early pension is multiplied by the plan's factor for the member's age.
    plan: |
      tables:
        early: {between: linear, rows: {55: 55%, 60: 75%, 65: 100%}}
      tiers:
        general:
          retirement:
            service_pension:
              eligible: age >= 55
              pension: 2% * service * average_pay
              early_factor: early(age)   # unreduced where it is 100%
    examples:
      - member: {age: 57, service: 20}
        working: A member retires with 20 years at 57, which is two fifths of the way from 55 to 60.
        pvfb: 20,000 × 63% × 23 = $289,800
      - member: {age: 67, service: 20}
        working: After 65 there is no reduction.
        pvfb: 20,000 × 13 = $260,000

  - title: An actuarial reduction
    provision: An early pension is the actuarial equivalent, at 5%, of the pension from 65.
    plan: |
      tiers:
        general:
          equivalence_rate: 5%
          retirement:
            service_pension:
              eligible: age >= 55
              pension: 2% * service * average_pay
              early_reduction: {until: age >= 65}   # actuarial, as it has no per_year
    examples:
      - member: {age: 60, service: 20}
        working: >-
          A member retires at 60 with 20 years. The factor is the value at 5% of the last 15
          payments, over that of all 20.
        pvfb: 20,000 × (1.05^−5 − 1.05^−20) ÷ (1 − 1.05^−20) × 20 = $261,037

  - title: A reduction of only part of the pension
    provision: The pension includes $1,200 a year that is not reduced for early retirement.
    plan: |
      tiers:
        general:
          retirement:
            service_pension:
              eligible: age >= 55
              pension: reduced(2% * service * average_pay) + $1,200
              early_reduction: {until: age >= 65, per_year: 4%}
    examples:
      - member: {age: 60, service: 20}
        working: A member retires at 60 with 20 years.
        pvfb: (20,000 × (1 − 5 × 4%) + 1,200) × 20 = $344,000
