topic: Leaving before retirement
cases:
  - title: Graded vesting
    provision: A member is 50% vested after 5 years, and 10% more each year until fully vested.
    plan: |
      tables:
        vesting: {rows: {0-4: 0, 5: 50%, 6: 60%, 7: 70%, 8: 80%, 9: 90%, 10+: 100%}}
      tiers:
        general:
          termination:
            deferred:
              eligible: service >= 5
              pension: vesting(service) * 2% * service * average_pay
              starts_at_age: 65
    given: &leaves_now |
      assumptions:
        termination: {rates: 100%}
    examples:
      - member: {age: 45, service: 7}
        working: A member leaves with 7 years.
        pvfb: 70% × 7,000 × 15 = $73,500
        pvfb_termination: $73,500
      - member: {age: 45, service: 12}
        working: He is fully vested.
        pvfb: 12,000 × 15 = $180,000

  - title: Deferral to the earliest unreduced age
    provision: >-
      A deferred pension starts as soon as it would be unreduced: at 60 with 20 years of service, or
      else at 65.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65 or age >= 60 and service >= 20
              pension: 2% * service * average_pay
            early:
              eligible: age >= 55
              pension: 2% * service * average_pay
              early_reduction: {until: age >= 65, per_year: 4%}
          termination:
            deferred:
              eligible: service >= 5
              pension: 2% * service * average_pay
              starts_when: eligible(unreduced)
    given: *leaves_now
    examples:
      - member: {age: 45, service: 20}
        working: A member who leaves at 45 with 20 years is paid from 60.
        pvfb: 20,000 × 20 = $400,000
      - member: {age: 45, service: 15}
        working: Service does not grow while he waits, so he is paid from 65.
        pvfb: 15,000 × 15 = $225,000
      - member: {age: 50, status: deferred, service: 22, annual_benefit: 12000}
        working: A member who has already left with 22 years is paid from 60.
        pvfb: 12,000 × 20 = $240,000

  - title: A deferred pension that is taken early
    provision: Former members take their pensions at 55, reduced by 4% for each year before 65.
    plan: |
      tiers:
        general:
          termination:
            deferred:
              eligible: service >= 5
              pension: 2% * service * average_pay
              starts_at_age: 55
              early_reduction: {until: age >= 65, per_year: 4%}
    given: *leaves_now
    examples:
      - member: {age: 45, service: 10}
        working: A member leaves at 45 with 10 years.
        pvfb: 10,000 × (1 − 10 × 4%) × 25 = $150,000
      - member: {age: 58, service: 10}
        working: He is past 55, so it starts at once.
        pvfb: 10,000 × (1 − 7 × 4%) × 22 = $158,400

  - title: A deferred pension has the factors for the age at which it starts
    plan: |
      tables:
        early: {between: linear, rows: {55: 55%, 60: 75%, 65: 100%}}
      tiers:
        general:
          termination:
            deferred:
              pension: (2.5% if age >= 55 else 1%) * service * average_pay
              starts_at_age: 57
              early_factor: early(age)
    given: *leaves_now
    examples:
      - member: {age: 45, service: 10}
        working: Both are read at 57, and not at 45.
        pvfb: 2.5% × 10 × 50,000 × 63% × 23 = $181,125

  - title: Pay growth while deferred
    provision: >-
      Former members work for a reciprocal employer, and their pensions are based on their pay
      there, which is assumed to grow by 3% a year.
    plan: |
      tiers:
        general:
          termination:
            deferred: {pension: 2% * service * average_pay, starts_at_age: 65}
      assumptions:
        deferred_pay_growth: 3%
    given: *leaves_now
    examples:
      - member: {age: 55, service: 10}
        working: A member leaves at 55 with 10 years.
        pvfb: 10,000 × 1.03^10 × 15 = $201,587
      - member: {age: 55, status: deferred, service: 10, annual_benefit: 10000}
        working: For a member who has already left, the census gives the pension at its start.
        pvfb: 10,000 × 15 = $150,000

  - title: The more valuable of a refund and a pension
    provision: >-
      A vested member who leaves takes a deferred pension or a refund, whichever is worth more.
    plan: |
      tiers:
        general:
          member_contributions: 8%
          termination:
            deferred:
              eligible: service >= 5
              pension: 2% * service * average_pay
              starts_at_age: 65
              or_better: refund
            refund: {refund: true}
    given: |
      assumptions:
        interest_rate: 5%
        termination: {rates: 100%}
    examples:
      - member: {age: 55, service: 6, account_balance: 30000}
        working: >-
          A member leaves at 55 with 6 years. At 5% interest, his pension is worth more than his
          account of $30,000, though at 35 it would not be.
        pvfb: 6,000 × 1.05^−10 × (1 − 1.05^−15) ÷ (1 − 1.05^−1) = $40,145
      - member: {age: 35, service: 6, account_balance: 30000}
        working: Twenty years further off, the pension is worth only $15,130.
        pvfb: $30,000
        paid in 2025: $30,000
        paid in 2055: $0

  - title: A refund with a match
    provision: >-
      A member who leaves is refunded contributions with 4% interest, and half as much again after 5
      years of service.
    plan: |
      tiers:
        general:
          member_contributions: 6%
          termination:
            matched_refund: {eligible: service >= 5, lump_sum: 1.5 * account}
            refund: {refund: true}
      assumptions:
        account_interest_rate: 4%
    given: |
      assumptions:
        termination: {rates: 100% if age >= 41 else 0}
    examples:
      - member: {age: 40, service: 8, account_balance: 30000}
        working: >-
          A member with 8 years and $30,000 leaves in a year. That year's $3,000 earns half a year's
          interest.
        pvfb: 1.5 × (30,000 × 1.04 + 3,000 × 1.04^0.5) = $51,389
      - member: {age: 41, service: 2}
        working: There is no match yet. With no balance in the census, it is built up from past pay.
        pvfb: 3,000 × (1.04^1.5 + 1.04^0.5) = $6,241
