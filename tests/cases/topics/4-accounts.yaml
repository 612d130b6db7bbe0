topic: Contributions and accounts
cases:
  - title: Member rates by entry age
    provision: Members pay a rate that is set by their age at entry, from 6% at 20 to 9% at 40.
    plan: |
      tables:
        member_rates: {between: linear, rows: {20: 6%, 40: 9%}}
      tiers:
        general:
          member_contributions: member_rates(entry_age)
    examples:
      - member: {age: 45, service: 15}
        working: A member of 45 with 15 years entered at 30.
        member_contributions: 7.5% × 50,000 = $3,750
        pv_member_contributions: 3,750 × 20 = $75,000

  - title: Member rates by age
    provision: Members pay 5% until age 40, 6% until 50, and 7% after that.
    plan: |
      tiers:
        general:
          member_contributions: 5% if age < 40 else 6% if age < 50 else 7%
    examples:
      - member: {age: 38, service: 5}
        working: A member of 38 works until 65.
        pv_member_contributions: (2 × 5% + 10 × 6% + 15 × 7%) × 50,000 = $87,500
        member_contributions: 5% × 50,000 = $2,500

  - title: Member rates by band of pay
    provision: Members pay 6% of all pay, and a further 2% of pay over $30,000.
    plan: |
      tiers:
        general:
          member_contributions:   # these add up
            - rate: 6%
            - amount: 2% * max(pay - $30,000, 0)
    given: |
      assumptions:
        pay_increases: {general: 5%}
    examples:
      - member: {age: 45, service: 10}
        working: A member is paid $50,000 this year.
        member_contributions: 6% × 50,000 + 2% × 20,000 = $3,400
      - member: {age: 63, service: 10, annual_pay: 29000}
        working: A raise of 5% takes his last year's pay into the second band.
        member_contributions: 6% × 29,000 = $1,740
        pv_member_contributions: 6% × (29,000 + 30,450) + 2% × 450 = $3,576

  - title: A money purchase minimum
    provision: The pension is at least the annuity that twice the member's account would buy at 5%.
    plan: |
      tiers:
        general:
          member_contributions: 7%
          equivalence_rate: 5%
          retirement:
            normal:
              eligible: age >= 65
              pension: max(2% * service * average_pay, annuity(2 * account))
    examples:
      - member: {age: 65, service: 20, account_balance: 150000}
        working: >-
          A member retires at 65 with 20 years and $150,000. At 5%, 15 payments of $1 cost
          $10.898641, so the annuity is more than the formula's $20,000.
        pvfb: 2 × 150,000 ÷ 10.898641 × 15 = $412,896
      - member: {age: 65, service: 20, account_balance: 80000}
        working: The annuity is only $14,681.
        pvfb: 20,000 × 15 = $300,000

  - title: A pension plus an annuity
    provision: >-
      The employer provides 1% of pay for each year of service, and the member's account buys a
      further annuity at 5%.
    plan: |
      tiers:
        general:
          member_contributions: 7%
          equivalence_rate: 5%
          retirement:
            normal:
              eligible: age >= 65
              pension: 1% * service * average_pay + annuity(account)
    examples:
      - member: {age: 65, service: 20, account_balance: 80000}
        working: A member retires at 65 with 20 years and $80,000. The annuity factor is 10.898641.
        pvfb: (10,000 + 80,000 ÷ 10.898641) × 15 = $260,105

  - title: An account earns interest until a deferred annuity starts
    plan: |
      tiers:
        general:
          member_contributions: 7%
          equivalence_rate: 5%
          termination:
            deferred: {pension: annuity(account), starts_at_age: 65}
      assumptions:
        account_interest_rate: 4%
        termination: {rates: 100%}
    examples:
      - member: {age: 55, service: 10, account_balance: 40000}
        working: He leaves now, and ten years later the account buys an annuity.
        pvfb: 40,000 × 1.04^10 ÷ 10.898641 × 15 = $81,491

  - title: A cash balance plan
    provision: >-
      Each year an account is credited with 6% of pay, or 8% after 10 years, and with 4% interest.
      At retirement, 40% of members take it as a lump sum, and the rest as an annuity at 5%.
    plan: |
      tiers:
        general:
          accounts:
            cash_balance:   # the census's column of this name has today's balance
              credits: 6% if service < 10 else 8%
              interest_rate: 4%
          equivalence_rate: 5%
          retirement:
            cash: {eligible: age >= 65, share: 40%, lump_sum: cash_balance}
            annuitized: {eligible: age >= 65, pension: annuity(cash_balance)}
    examples:
      - member: {age: 64, service: 10, cash_balance: 100000}
        working: A member of 64 has 10 years and $100,000. The annuity factor at 65 is 10.898641.
        pvfb: (100,000 × 1.04 + 4,000 × 1.04^0.5) × (40% + 60% × 15 ÷ 10.898641) = $132,483
        paid in 2027: (100,000 × 1.04 + 4,000 × 1.04^0.5) × 60% ÷ 10.898641 = $5,950
      - member: {age: 63, service: 9, cash_balance: 100000}
        working: He has one more credit of 6%, and then one of 8%.
        pvfb: >-
          (100,000 × 1.04^2 + 3,000 × 1.04^1.5 + 4,000 × 1.04^0.5) × (40% + 60% × 15 ÷ 10.898641)
          = $141,482
