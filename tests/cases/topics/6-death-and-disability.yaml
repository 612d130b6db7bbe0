topic: Death and disability
cases:
  - title: Ten years certain and life
    provision: The pension is paid for life, and in any case for ten years.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: 2% * service * average_pay
              certain_years: 10   # for today's pensioners, the census has certain_end_date
    examples:
      - member: {age: 73, service: 20}
        working: A member who retires at 73 with 20 years lives for only 7 of the payments.
        pvfb: 20,000 × 10 = $200,000
      - member: {age: 65, service: 20}
        working: He outlives the guarantee.
        pvfb: 20,000 × 15 = $300,000
      - member: {age: 76, status: retired, annual_benefit: 12000, certain_end_date: 2033-01-01}
        working: Eight years of the guarantee are left.
        pvfb: 12,000 × 8 = $96,000

  - title: A cash refund annuity
    provision: If a retiree dies before the pension has paid out the account, the rest is refunded.
    plan: |
      tiers:
        general:
          member_contributions: 8%
          retirement:
            normal:
              eligible: age >= 65
              pension: 2% * service * average_pay
              cash_refund: account
    examples:
      - member: {age: 76, service: 10, account_balance: 60000}
        working: A member retires at 76 with 10 years and $60,000, and dies in 2028.
        paid in 2028: 10,000 + (60,000 − 4 × 10,000) = $30,000
        pvfb: $60,000
      - member: {age: 65, service: 10, account_balance: 60000}
        working: Nothing is left to refund.
        pvfb: 10,000 × 15 = $150,000
      - member: {age: 77, status: retired, annual_benefit: 10000, account_balance: 40000}
        working: A pensioner's balance is what is still to be refunded.
        pvfb: 10,000 × 3 + (40,000 − 3 × 10,000) = $40,000

  - title: A cash refund annuity that is paid monthly in arrears
    plan: |
      tiers:
        general:
          member_contributions: 8%
          retirement:
            normal: {pension: 2% * service * average_pay, cash_refund: account}
      assumptions:
        timing: {decrements: start, payments_per_year: 12, payments_in: arrears}
    examples:
      - member: {age: 76, service: 10, account_balance: 60000}
        working: However the pension is paid, it and the refund come to the account.
        pvfb: $60,000

  - title: A lump sum on a retiree's death
    provision: When a retiree dies, the plan pays six months' pension, and at least $5,000.
    plan: |
      tiers:
        general:
          retiree_death_benefit: max(pension / 2, $5,000)
    given: |
      assumptions:
        interest_rate: 5%
    examples:
      - member: {age: 78, status: retired, annual_benefit: 8000}
        working: >-
          A pensioner of 78 has $8,000 a year. Interest is 5%, and the sum is paid at the end of the
          year of death.
        pvfb: 8,000 + 8,000 ÷ 1.05 + 5,000 ÷ 1.05^2 = $20,154
      - member: {age: 65, service: 20}
        working: Half of a new pension of $20,000 is more than the minimum.
        pvfb: 20,000 × (1 − 1.05^−15) ÷ (1 − 1.05^−1) + 10,000 ÷ 1.05^15 = $222,783
      - member: {age: 78, status: beneficiary, annual_benefit: 8000}
        working: Nothing is paid on a beneficiary's death.
        pvfb: 8,000 + 8,000 ÷ 1.05 = $15,619

  - title: A spouse's pension that is deferred
    provision: >-
      If a vested member dies in service, the spouse gets half of the accrued pension from when the
      member would have been 60. If there is no spouse, the account is refunded.
    plan: |
      tiers:
        general:
          member_contributions: 6%
          death:
            spouse:
              eligible: service >= 5
              spouse_pension: 50% * 2% * service * average_pay
              starts_at_age: 60   # the member's age
            refund: {refund: true}
      assumptions:
        marriage: {male: 80%, female: 80%, husband_older_by: 3}
    given: |
      assumptions:
        mortality:
          active: {rate: 100% if age >= 50 else 0}
    examples:
      - member: {age: 50, service: 20, account_balance: 40000}
        working: A member dies at 50 with 20 years and $40,000. His widow is paid from her age 57.
        pvfb_death: 80% × 10,000 × 23 + 20% × 40,000 = $192,000
        paid in 2034: $0
        paid in 2035: 80% × 10,000 = $8,000
      - member: {age: 62, service: 20, account_balance: 40000, sex: F}
        working: She is past 60, so her widower is paid at once, from 65.
        pvfb_death: 80% × 10,000 × 15 + 20% × 40,000 = $128,000

  - title: A spouse's pension as though the member had retired
    provision: >-
      If a married member dies in service, the spouse gets what would have continued had the member
      retired on a 50% joint and survivor form.
    plan: |
      tiers:
        general:
          equivalence_rate: 5%
          death:
            spouse:
              spouse_pension: 2% * service * average_pay   # the member's, before the form's reduction
              as_joint_survivor: 50%
    given: |
      assumptions:
        marriage: {male: 100%, husband_older_by: 3}
        mortality:
          active: {rate: 100% if age >= 60 else 0}
    examples:
      - member: {age: 60, service: 20}
        working: >-
          A member dies at 60 with 20 years, and his widow is 57. The form would have paid him 20
          times, and her half as much 3 times.
        pvfb_death: 50% × 20,000 × (1 − 1.05^−20) ÷ (1 − 50% × 1.05^−20 − 50% × 1.05^−23) × 23 = $220,903

  - title: A disability pension on projected service
    provision: >-
      A disabled member gets the pension that would have accrued by 62, but service is not projected
      beyond 20 years.
    plan: |
      definitions:
        accrued: 2% * service * average_pay
        projected: max(service, min(service_at_age(62), 20))
      tiers:
        general:
          disability:
            disability_pension:
              pension: accrued(service = projected)   # the same formula, on other service
    given: &disabled_now |
      assumptions:
        disability: {rates: 100%}
    examples:
      - member: {age: 52, service: 8}
        working: A member who is disabled at 52 with 8 years would have had 18 at 62.
        pvfb_disability: 18,000 × 28 = $504,000
      - member: {age: 45, service: 10}
        working: 27 years are cut to 20.
        pvfb_disability: 20,000 × 35 = $700,000
      - member: {age: 52, service: 25}
        working: His own service is more than that.
        pvfb_disability: 25,000 × 28 = $700,000

  - title: A disability pension that ends
    provision: A disabled member gets 60% of final average pay until 65.
    plan: |
      tiers:
        general:
          disability:
            disability_pension:
              pension: 60% * average_pay
              ends_when: age >= 65   # for today's pensioners, the census has benefit_end_date
    given: *disabled_now
    examples:
      - member: {age: 52, service: 10}
        working: A member is disabled at 52.
        pvfb_disability: 30,000 × 13 = $390,000
      - member: {age: 60, status: disabled, annual_benefit: 30000, benefit_end_date: 2030-01-01}
        working: Five payments are left.
        pvfb: 30,000 × 5 = $150,000

  - title: A disability pension that converts
    provision: >-
      At 65, a disability pension gives way to a retirement pension, in which the years of
      disability count as service.
    plan: |
      tiers:
        general:
          disability:
            disability_pension:
              pension: 60% * average_pay
              ends_when: age >= 65
              converts_to: 2% * service_at_age(65) * average_pay   # the census's later_benefit
    given: *disabled_now
    examples:
      - member: {age: 52, service: 10}
        working: A member who is disabled at 52 with 10 years has 23 years at 65.
        pvfb_disability: 30,000 × 13 + 23,000 × 15 = $735,000
      - member:
          {age: 60, status: disabled, annual_benefit: 30000, benefit_end_date: 2030-01-01,
           later_benefit: 23000}
        working: The census gives the date and the later pension.
        pvfb: 30,000 × 5 + 23,000 × 15 = $495,000
