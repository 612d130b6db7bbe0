topic: Rates of leaving service
cases:
  - title: Rates by age and service
    provision: Termination rates go by age and service, and stop once a member may retire.
    plan: |
      tables:
        quit: {between: step}
      assumptions:
        termination:
          rates: quit(age, service)
          stops_at: retirement_eligibility
    tables:
      quit.csv: |
        age,0,1,2
        20,20%,15%,9%
        40,14%,10%,6%
        60,11%,7%,3%
    examples:
      - member: {age: 58, service: 0}
        working: A new member of 58 gets a pension only if he stays for 7 years.
        pvfb: 86% × 90% × 97%^5 × 7,000 × 15 = $69,789

  - title: Rates for reduced and unreduced retirement
    provision: >-
      Each year, 40% of those who may retire unreduced do so, and 10% of those who are early.
    plan: |
      assumptions:
        retirement:
          last_age: 65
          rates:   # the first that fits applies, and only to members who may retire
            - {when: eligible(unreduced), rate: 40%}
            - {rate: 10%}
    given: |
      tiers:
        general:
          retirement:
            normal: {eligible: age >= 65 or service >= 30, pension: 2% * service * average_pay}
            early: {eligible: age >= 55, pension: 2% * service * average_pay, early_factor: 80%}
    examples:
      - member: {age: 62, service: 28}
        working: >-
          A member of 62 may retire early now, and unreduced at 64. His expected years of work are
          the sum of his chances of working each year.
        future_service: 90% + 90% × 90% + 90% × 90% × 60% = 2.196
        pvfb: >-
          10% × 80% × 28,000 × 18 + 9% × 80% × 29,000 × 17 + 32.4% × 30,000 × 16
          + 48.6% × 31,000 × 15 = $457,326

  - title: Rates by years since eligibility
    provision: >-
      Half of members retire in the year in which they first may, and 20% in each later year.
    plan: |
      assumptions:
        retirement:
          last_age: 65
          rates:
            - {when: years_since(retirement) == 0, rate: 50%}
            - {rate: 20%}
    given: |
      tiers:
        general:
          retirement:
            normal: {eligible: age >= 65 or service >= 30, pension: 2% * service * average_pay}
    examples:
      - member: {age: 61, service: 29}
        working: A member of 61 may first retire at 62.
        future_service: 1 + 50% + 50% × 80% + 50% × 80% × 80% = 2.22
      - member: {age: 62, service: 33}
        working: His first year was three years ago.
        future_service: 80% + 80%^2 + 80%^3 = 1.952

  - title: Rates by years until eligibility
    provision: Termination rates fall as members near retirement.
    plan: |
      tables:
        quit: {rows: {0: 0, 1: 1%, 2: 2%, 3+: 5%}}
      assumptions:
        termination:
          rates: quit(years_until(retirement))
    examples:
      - member: {age: 61, service: 10}
        working: A member of 61 with 10 years gets a pension only if he stays for 4 more.
        pvfb: 95% × 95% × 98% × 99% × 14,000 × 15 = $183,877

  - title: Rates of entering DROP
    provision: >-
      With 25 years of service, a member may enter a DROP whose account earns 5%. Of those who may,
      60% enter at the first chance, and stay for three years.
    plan: |
      tiers:
        general:
          retirement:
            normal: {eligible: service >= 25, pension: 2% * service * average_pay}
          drop: {eligible: service >= 25, interest_rate: 5%}
      assumptions:
        drop:
          years: 3
          rates:
            - {when: years_since(drop) == 0, rate: 60%}
            - {rate: 0}
    given: |
      assumptions:
        retirement: {last_age: 60, rates: 0}
    examples:
      - member: {age: 55, service: 25}
        working: >-
          A member of 55 with 25 years either enters now, and has the account and his pension at 58,
          or retires at 60.
        pvfb: 60% × 25,000 × (1.05^3 + 1.05^2 + 1.05 + 22) + 40% × 30,000 × 20 = $619,652
        paid in 2027: $0
        paid in 2028: 60% × 25,000 × (1.05^3 + 1.05^2 + 1.05 + 1) = $64,652
        pv_future_pay: (60% × 3 + 40% × 5) × 50,000 = $190,000
      - member: {age: 55, service: 26}
        working: His first chance has passed.
        pvfb: 31,000 × 20 = $620,000

  - title: Timing for each decrement
    provision: Teachers retire at the start of a year. All other exits are in the middle.
    plan: |
      job_classes: [teacher, staff]
      assumptions:
        timing:
          decrements: middle
          retirement: start if job_class == teacher else middle
          payments_per_year: 12
    given: |
      tiers:
        general:
          retirement:
            cash: {eligible: age >= 60, lump_sum: $1000 * service}
          termination:
            severance: {lump_sum: $1000 * service}
      assumptions:
        retirement: {last_age: 65, rates: 30%}
        termination: {rates: 10%}
    examples:
      - member: {age: 64, service: 20, job_class: teacher}
        working: >-
          Here, each leaver gets a lump sum of $1,000 a year of service. Of teachers with 20 years,
          30% retire now, 10% quit in mid-year, and the rest retire in a year.
        pvfb: 30% × 20,000 + 10% × 20,500 + 60% × 21,000 = $20,650
        pvfb_termination: 10% × 20,500 = $2,050
      - member: {age: 64, service: 20, job_class: staff}
        working: Other members retire in mid-year, except at the last age.
        pvfb_retirement: 30% × 20,500 + 60% × 21,000 = $18,750

  - title: Timing of death and disability
    plan: |
      tiers:
        general:
          disability:
            cash: {lump_sum: $1000 * service}
          death:
            cash: {lump_sum: $1000 * service}
      assumptions:
        interest_rate: 5%
        disability: {rates: 10% if age == 64 else 0}
        mortality:
          active: {rate: 2% if age == 64 else 0}
        timing: {decrements: start, death: middle, payments_per_year: 12}
    examples:
      - member: {age: 64, service: 20}
        working: A death has half a year more of service and of discount. The rates are unchanged.
        pvfb_death: 2% × 20,500 ÷ 1.05^0.5 = $400.12
        pvfb_disability: 10% × 20,000 = $2,000
