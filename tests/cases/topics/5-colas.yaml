topic: Cost-of-living increases
cases:
  - title: A simple COLA
    provision: Each year, a pension rises by 3% of its original amount.
    plan: |
      tiers:
        general:
          cola: {rate: 3%, simple: true}   # the census may give a pensioner's original_benefit
    examples:
      - member: {age: 65, service: 20}
        working: A pension of $20,000 from 65 rises by $600 a year, and 1 + 2 + … + 14 is 105.
        pvfb: 20,000 × 15 + 600 × 105 = $363,000
      - member: {age: 70, status: retired, annual_benefit: 23000, retirement_date: 2020-01-01}
        working: After five increases of 3%, $23,000 must have begun as $20,000.
        pvfb: 23,000 × 10 + 600 × 45 = $257,000
      - member:
          {age: 70, status: retired, annual_benefit: 23000, retirement_date: 2020-01-01,
           original_benefit: 18000}
        working: The census's original pension comes first.
        pvfb: 23,000 × 10 + 540 × 45 = $254,300

  - title: A delayed COLA
    provision: A pension rises by 2% a year, starting three years after retirement.
    plan: |
      tiers:
        general:
          cola: {rate: 2%, when: years_retired >= 3}
    examples:
      - member: {age: 65, service: 20}
        working: A pension of $20,000 from 65 is paid 3 times, and then has 12 increases.
        pvfb: 20,000 × (3 + 1.02 × (1.02^12 − 1) ÷ 2%) = $333,607
        paid in 2027: $20,000
        paid in 2028: 20,000 × 1.02 = $20,400
      - member: {age: 66, status: retired, annual_benefit: 20000, retirement_date: 2024-01-01}
        working: A year of the wait has passed.
        pvfb: 20,000 × (2 + 1.02 × (1.02^12 − 1) ÷ 2%) = $313,607

  - title: A COLA from an age
    provision: A pension rises by 2% a year from age 65, or at any age for the disabled.
    plan: |
      tiers:
        general:
          cola: {rate: 2%, when: age >= 65 or is_disabled}
    given: |
      tiers:
        general:
          retirement:
            normal: {eligible: age >= 60, pension: 2% * service * average_pay}
    examples:
      - member: {age: 60, service: 20}
        working: A pension of $20,000 from 60 is paid 5 times, and then has 15 increases.
        pvfb: 20,000 × (5 + 1.02 × (1.02^15 − 1) ÷ 2%) = $452,786
      - member: {age: 62, status: retired, annual_benefit: 20000}
        working: A pensioner of 62 has three level payments to come.
        pvfb: 20,000 × (3 + 1.02 × (1.02^15 − 1) ÷ 2%) = $412,786
      - member: {age: 60, status: disabled, annual_benefit: 20000}
        working: A disabled member does not wait.
        pvfb: 20,000 × (1.02^20 − 1) ÷ 2% = $485,947

  - title: A COLA on a capped base
    provision: Each year, a pension rises by 3% of its first $13,000.
    plan: |
      tiers:
        general:
          cola: {rate: 3%, on_first: 13000}
    examples:
      - member: {age: 75, status: retired, annual_benefit: 12500}
        working: >-
          A pensioner of 75 has $12,500. It compounds until it passes $13,000, and then rises by
          $390 a year.
        pvfb: 12,500 + 12,875 + 13,261.25 + 13,651.25 + 14,041.25 = $66,328.75
      - member: {age: 65, service: 12}
        working: A new pension of $12,000 passes the cap with its third increase.
        pvfb: 12,000 × (1 + 1.03 + 1.03^2) + 12,000 × 1.03^3 × 12 + 390 × 66 = $220,183
      - member: {age: 65, service: 20}
        working: A pension of $20,000 is above it from the start.
        pvfb: 20,000 × 15 + 390 × 105 = $340,950

  - title: A COLA in dollars
    provision: Each year, the monthly pension rises by $1 for each year of service.
    plan: |
      tiers:
        general:
          cola: {amount: 12 * $1 * service}
    examples:
      - member: {age: 65, service: 20}
        working: With 20 years, $20,000 from 65 rises by $240 a year, and 1 + 2 + … + 14 is 105.
        pvfb: 20,000 × 15 + 240 × 105 = $325,200
      - member: {age: 70, status: retired, annual_benefit: 20000, service: 30}
        working: A pensioner's service comes from the census.
        pvfb: 20,000 × 10 + 360 × 45 = $216,200

  - title: A rate that is prorated by period of service
    provision: >-
      The COLA is the average of 3% for service before 2015 and 1% for later service, weighted by
      the years of each.
    plan: |
      tiers:
        general:
          cola:
            rate: (3% * service_before(2015-01-01) + 1% * service_since(2015-01-01)) / service
    examples:
      - member: {age: 65, service: 25}
        working: A member retires at 65 with 15 years before 2015 and 10 since, so his rate is 2.2%.
        pvfb: 25,000 × (1.022^15 − 1) ÷ 2.2% = $438,637
      - member: &retired_in_2020
          {age: 70, status: retired, annual_benefit: 20000, service: 20, retirement_date: 2020-01-01}
        working: He retired with 15 years before 2015 and 5 since, so his rate is 2.5%.
        pvfb: 20,000 × (1.025^10 − 1) ÷ 2.5% = $224,068

  - title: A COLA for each part of the pension
    provision: The pension that was earned before 2015 rises by 3% a year, and the rest by 1%.
    plan: |
      tiers:
        general:
          cola:
            - {rate: 3%, share: service_before(2015-01-01) / service}
            - {rate: 1%, share: service_since(2015-01-01) / service}
    examples:
      - member: {age: 65, service: 25}
        working: A member retires at 65 with 15 years before 2015 and 10 since.
        pvfb: 15,000 × (1.03^15 − 1) ÷ 3% + 10,000 × (1.01^15 − 1) ÷ 1% = $439,953
      - member: *retired_in_2020
        working: The parts began as 75% and 25% of his pension, and each has had five increases.
        pvfb: >-
          20,000 ÷ (75% × 1.03^5 + 25% × 1.01^5)
          × (75% × 1.03^5 × (1.03^10 − 1) ÷ 3% + 25% × 1.01^5 × (1.01^10 − 1) ÷ 1%) = $224,628

  - title: A floor of purchasing power
    provision: A pension rises by 2% a year, and never buys less than 80% of what it did at first.
    plan: |
      tiers:
        general:
          cola: {rate: 2%, floor: 80%}
      assumptions:
        inflation: 4%
    examples:
      - member: {age: 65, service: 20}
        working: For a pension of $20,000 from 65, the floor takes over in the last 3 years.
        pvfb: 20,000 × ((1.02^12 − 1) ÷ 2% + 80% × (1.04^12 + 1.04^13 + 1.04^14)) = $348,206
      - member:
          {age: 75, status: retired, annual_benefit: 14408, retirement_date: 2010-01-01,
           original_benefit: 10000}
        working: He is already on the floor, which rises with inflation.
        pvfb: 14,408 + 80% × 10,000 × (1.04^16 + 1.04^17 + 1.04^18 + 1.04^19) = $78,036
      - member: {age: 75, status: retired, annual_benefit: 12000, retirement_date: 2015-01-01}
        working: His pension began as $12,000 less ten increases, and meets the floor in two years.
        pvfb: 12,000 × (1 + 1.02) + 80% × 12,000 ÷ 1.02^10 × (1.04^12 + 1.04^13 + 1.04^14) = $63,599
