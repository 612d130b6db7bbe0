# The rates are those of the Society of Actuaries' tables, by their numbers at mort.soa.org:
# PubG-2010 Retiree 3400 and 3399, PubG-2010 Employee 3398, PubS-2010 Retiree 3394,
# PubNS-2010 Disabled Retiree 3402 and 3401, RP-2014 3123, Scale MP-2014 3135, and
# Scale MP-2020 3610 and 3609.
topic: Mortality and marriage
cases:
  - title: A published table
    provision: Retirees' mortality is PubG-2010.
    plan: |
      assumptions:
        mortality:
          retired: {table: PubG-2010 Retiree}
    examples:
      - member: &man_of_65 {age: 65, status: retired, annual_benefit: 10000}
        working: A man of 65 has a pension of $10,000. The table's rate for him is 0.913%.
        paid in 2026: 10,000 × (1 − 0.913%) = $9,908.70
        paid in 2027: 10,000 × (1 − 0.913%) × (1 − 1.003%) = $9,809.32
      - member: {<<: *man_of_65, sex: F}
        working: The same name gives the women's table.
        paid in 2026: 10,000 × (1 − 0.613%) = $9,938.70

  - title: Generational improvement
    provision: Retirees' mortality is PubG-2010, projected generationally with Scale MP-2020.
    plan: |
      assumptions:
        mortality:
          retired:
            table: PubG-2010 Retiree
            improvement: {scale: MP-2020, base_year: 2010}
    examples:
      - member: *man_of_65
        working: >-
          For a man of 65 with $10,000, the scale's rates for 2011 to 2025 compound to a factor of
          0.992339.
        paid in 2026: 10,000 × (1 − 0.913% × 0.992339) = $9,909.40
        paid in 2027: 10,000 × (1 − 0.913% × 0.992339) × (1 − 1.003% × 0.969060) = $9,813.08
      - member: {<<: *man_of_65, sex: F}
        working: The same name gives the women's scale.
        paid in 2026: 10,000 × (1 − 0.613% × 0.945483) = $9,942.04

  - title: A table that is rolled back
    provision: >-
      Retirees' mortality is RP-2014, adjusted back to 2006 with Scale MP-2014, and projected from
      then with Scale MP-2020.
    plan: |
      assumptions:
        mortality:
          retired:
            table: RP-2014 Healthy Annuitant
            rolled_back: {scale: MP-2014, base_year: 2014, to_year: 2006}
            improvement: {scale: MP-2020, base_year: 2006}
    examples:
      - member: *man_of_65
        working: >-
          For a man of 65 with $10,000, the table's rate is 1.1013%. MP-2014 compounds to 0.872571
          over 2007 to 2014, and MP-2020 to 0.925313 over 2007 to 2025.
        paid in 2026: 10,000 × (1 − 1.1013% ÷ 0.872571 × 0.925313) = $9,883.21

  - title: Mortality by job class
    provision: Retired police have the table for public safety, and others the general one.
    plan: |
      job_classes: [police, civilian]
      assumptions:
        mortality:
          retired:   # the first that fits applies
            - {when: job_class == police, table: PubS-2010 Retiree}
            - {table: PubG-2010 Retiree}
    examples:
      - member: {<<: *man_of_65, job_class: police}
        working: A man of 65 has a police pension of $10,000. His rate is 0.881%, and not 0.913%.
        paid in 2026: 10,000 × (1 − 0.881%) = $9,911.90
      - member: {<<: *man_of_65, job_class: civilian}
        working: A civilian has the general table.
        paid in 2026: 10,000 × (1 − 0.913%) = $9,908.70

  - title: Set-backs and multipliers
    provision: >-
      Men's rates are set forward a year, and taken at 90% before age 70 and 105% from then on.
      Women's are set back a year, and taken at 95%.
    plan: |
      assumptions:
        mortality:
          retired:
            table: PubG-2010 Retiree
            age_shift: 1 if sex == M else -1
            multiplier: 95% if sex == F else 90% if age < 70 else 105%   # by the true age
    examples:
      - member: {<<: *man_of_65, age: 69}
        working: A man of 69 has $10,000. The table's rate at 70 is 1.526%.
        paid in 2026: 10,000 × (1 − 90% × 1.526%) = $9,862.66
        paid in 2027: 10,000 × (1 − 90% × 1.526%) × (1 − 105% × 1.703%) = $9,686.30
      - member: {<<: *man_of_65, age: 66, sex: F}
        working: A woman of 66 has the rate for 65.
        paid in 2026: 10,000 × (1 − 95% × 0.613%) = $9,941.765

  - title: A blend of tables
    provision: Retirees' mortality is 70% of the general table and 30% of that for public safety.
    plan: |
      assumptions:
        mortality:
          retired:
            blend:
              - {table: PubG-2010 Retiree, share: 70%}
              - {table: PubS-2010 Retiree, share: 30%}
    examples:
      - member: *man_of_65
        working: A man of 65 has $10,000.
        paid in 2026: 10,000 × (1 − 70% × 0.913% − 30% × 0.881%) = $9,909.66

  - title: A minimum rate of death
    provision: Disabled members' rates are at least 3.5% for men and 2.5% for women.
    plan: |
      assumptions:
        mortality:
          disabled:
            table: PubNS-2010 Disabled Retiree
            floor: 3.5% if sex == M else 2.5%
    examples:
      - member: {<<: *man_of_65, status: disabled}
        working: A disabled man of 65 has $10,000. The table's rate is only 3.044%.
        paid in 2026: 10,000 × (1 − 3.5%) = $9,650
      - member: {<<: *man_of_65, status: disabled, sex: F}
        working: The women's rate is only 2.256%.
        paid in 2026: 10,000 × (1 − 2.5%) = $9,750
      - member: {<<: *man_of_65, status: disabled, age: 70}
        working: At 70 the table is above the floor.
        paid in 2026: 10,000 × (1 − 3.901%) = $9,609.90

  - title: Another table before a pension starts
    provision: Former members have employees' mortality until their pensions start.
    plan: |
      assumptions:
        mortality:
          deferred: {table: PubG-2010 Employee}
          retired: {table: PubG-2010 Retiree}
    given: |
      tiers:
        general:
          termination:
            deferred: {pension: 2% * service * average_pay, starts_at_age: 65}
      assumptions:
        termination: {rates: 100%}
    examples:
      - member: {age: 64, status: deferred, service: 10, annual_benefit: 10000}
        working: >-
          A man of 64 is due $10,000 a year from 65. He has the employees' rate at 64, and the
          retirees' at 65.
        paid in 2027: 10,000 × (1 − 0.433%) × (1 − 0.913%) = $9,865.80
      - member: {age: 64, service: 10}
        working: So has a member who leaves now.
        paid in 2027: 10,000 × (1 − 0.433%) × (1 − 0.913%) = $9,865.80

  - title: The spouse's age, by sex
    provision: >-
      Half of a pension continues to the spouse. A male member's wife is taken to be 3 years
      younger, and a female member's husband 1 year older.
    plan: |
      tiers:
        general:
          retirement:
            normal:
              eligible: age >= 65
              pension: 2% * service * average_pay
              survivor: {share: 50%}
      assumptions:
        marriage:
          male: 80%   # the share who are married
          female: 60%
          husband_older_by: {male: 3, female: 1}   # by the member's sex
    given: |
      assumptions:
        mortality:
          beneficiary: {rate: 100% if age >= 84 else 0}
    examples:
      - member: {age: 65, service: 20}
        working: >-
          A man retires at 65 with 20 years. If spouses die at 84, his widow is paid 8 times, from
          77.
        pvfb: 20,000 × 15 + 80% × 10,000 × 8 = $364,000
      - member: {age: 65, service: 20, sex: F}
        working: A woman's widower is paid 4 times, from 81.
        pvfb: 20,000 × 15 + 60% × 10,000 × 4 = $324,000
