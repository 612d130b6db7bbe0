# Each valuation that the replication page shows. Its published totals are in its own published.csv.
#   in_view     The measures that rest on a reading chosen with the published figure in view.
#   by_benefit  The report's figures for active members, by the ways of leaving that each line holds.
#   variants    Other readings, each tried alone: `changes` to the plan, and to its `synthesis.yaml`.
valuations:
  - plan: lafpp
    year: 2016
    title: Los Angeles Fire and Police
    actuary: Segal
    in_view: [aal, normal_cost]
    variants:
      Exits in mid-year: {changes: {assumptions: {timing: {decrements: middle}}}}
      Normal cost on expected pay: &expected_pay
        changes: {assumptions: {timing: {normal_cost_on: expected_pay}}}
      Both, which are the defaults:
        changes: {assumptions: {timing: {decrements: middle, normal_cost_on: expected_pay}}}
      Pensions paid in arrears: {changes: {assumptions: {timing: {payments_in: arrears}}}}

  - plan: lafpp
    year: 2009
    title: Los Angeles Fire and Police
    actuary: Segal
    in_view: [aal, normal_cost]

  - plan: lafpp
    year: 2002
    title: Los Angeles Fire and Police
    actuary: GRS
    in_view: [normal_cost_rate]

  - plan: trsl
    year: 2016
    title: Louisiana Teachers
    actuary: Foster & Foster
    in_view: [aal, normal_cost]
    by_benefit: # Exhibit 1. Ours include what members earn after DROP.
      - {decrements: [retirement], aal: 7703033944, normal_cost: 304492745}
      - {decrements: [termination], aal: 272396531, normal_cost: 136768983}
      - {decrements: [disability], aal: 144592915, normal_cost: 14365660}
      - {decrements: [death], aal: 135025810, normal_cost: 10964092}
      - title: DROP pensions and accounts
        benefits: [drop_pension, drop_account, death_in_drop]
        aal: 2974658337
        normal_cost: 0
    variants:
      Terminations go on until an unreduced pension:
        changes: {assumptions: {termination: {stops_at: unreduced_eligibility}}}
      Exits at the start of the year: {changes: {assumptions: {timing: {decrements: start}}}}

  - plan: delray
    year: 2015
    title: Delray Beach General Employees
    actuary: GRS
    in_view: [aal, normal_cost]
    by_benefit: # Pages 6 and 7.
      - {decrements: [retirement], pvfb: 55082495, normal_cost: 1740521}
      - {decrements: [termination], pvfb: 2069836, normal_cost: 235210}
      - {decrements: [disability], pvfb: 1919053, normal_cost: 117276}
      - {decrements: [death], pvfb: 1772041, normal_cost: 99874}
    variants:
      No pay counted in the year of leaving:
        changes: {assumptions: {timing: {exit_year_pay: earned}}}
      Everyone has elected the 3% multiplier:
        changes: {census_columns: {elected_upgrade: {default: "yes"}}}
      Without the table of pensions by age: {synthesis: {tables: {inactives: null}}}
      Another seed: &seed {synthesis: {seed: 2}}

  - plan: waltham
    year: 2017
    title: Waltham, Massachusetts
    actuary: Sherman
    in_view: [pvfb, aal]
    by_benefit: # Pages 4 to 6.
      - {decrements: [retirement], pvfb: 202450815, aal: 174914382, normal_cost: 4186601}
      - {decrements: [termination], pvfb: 8432393, aal: -5067623, normal_cost: 1831361}
      - {decrements: [disability], pvfb: 6393402, aal: 3130139, normal_cost: 473065}
      - {decrements: [death], pvfb: 8715925, aal: 6258816, normal_cost: 389928}
    variants:
      Normal cost on the whole payroll: {changes: {assumptions: {timing: {normal_cost_on: payroll}}}}
      No joint pensions in pay: &no_joint {synthesis: {forms: {life: {}}}}
      Another seed: *seed

  - plan: seattle
    year: 2015
    title: Seattle City Employees
    actuary: Milliman
    in_view: [pvfb, aal]
    by_benefit: # Table 5.
      - {decrements: [retirement], pvfb: 2347700000}
      - {decrements: [termination], pvfb: 101000000}
      - {decrements: [disability], pvfb: 7000000}
      - {decrements: [death], pvfb: 22100000}
    variants:
      No joint pensions in pay: *no_joint
      No floor under purchasing power: {changes: {tiers: {general: {cola: {floor: 0}}}}}
      Pay raised by a year's increase: {synthesis: {pay_is_for: past_year}}

  - plan: hawaii
    year: 2016
    title: Hawaii Employees
    actuary: GRS
    in_view: [pvfb, aal]
    by_benefit: # Table 2.
      - {decrements: [retirement], pvfb: 16155604346}
      - {decrements: [termination], pvfb: 908839766}
      - {decrements: [disability], pvfb: 261914146}
      - {decrements: [death], pvfb: 160655573}
    variants:
      Pensions as printed: {synthesis: {pensions_are_for: coming_year}}
      No hybrid member converted their service from before 2006:
        changes:
          tiers:
            hybrid:
              definitions:
                accrued: (2% * service - 0.75% * service_before(2006-07-01)) * average_pay
      No disability once a member can retire:
        changes: {assumptions: {disability: {stops_at: retirement_eligibility}}}

  - plan: alaska
    year: 2021
    title: Alaska Teachers
    actuary: Buck
    by_benefit: # Pages 9 and 10, before members' debts.
      - {decrements: [retirement], pvfb: 1842511000, aal: 1682831000, normal_cost: 28231000}
      - {decrements: [termination], pvfb: 26935000, aal: -26732000, normal_cost: 9498000}
      - {decrements: [disability], pvfb: 1745000, aal: -1845000, normal_cost: 628000}
      - {decrements: [death], pvfb: 12117000, aal: 10274000, normal_cost: 344000}
    variants:
      Normal cost on expected pay: *expected_pay
      Pensions raised by a year's increase: {synthesis: {pensions_are_for: past_year}}

  - plan: capecoral
    year: 2016
    title: Cape Coral General Employees
    actuary: Foster & Foster
    by_benefit: # Pages 8 and 9. It has no line for disability, which pays what termination does.
      - {decrements: [retirement], pvfb: 153573856, aal: 106400700, normal_cost: 6300855}
      - {decrements: [termination, disability], pvfb: 12643955, aal: 6271724, normal_cost: 942234}
      - {decrements: [death], pvfb: 3437805, aal: 1686856, normal_cost: 223778}
    variants:
      No joint pensions in pay: *no_joint
      Exits in mid-year: {changes: {assumptions: {timing: {decrements: middle}}}}
      Everyone has bought up the COLA: {changes: {census_columns: {bought_up: {default: "yes"}}}}
      Another seed: *seed

  - plan: lafpp
    year: 2016
    program: health
    title: Los Angeles Fire and Police
    actuary: Segal
    in_view: [pvfb, aal, normal_cost]

  - plan: lafpp
    year: 2009
    program: health
    title: Los Angeles Fire and Police
    actuary: Segal
    in_view: [pvfb, aal, normal_cost]

  - plan: lafpp
    year: 2002
    program: health
    title: Los Angeles Fire and Police
    actuary: GRS
    in_view: [pvfb, aal, normal_cost, normal_cost_rate]
    variants:
      Survivors get no Part B premium:
        changes: {health: {benefits: {part_b: {covers_survivors: false}}}}
      The disabled have 15 years of service:
        changes: {health: {assumptions: {unknown_service: {retired: 25, disabled: 15}}}}

  - plan: alaska
    year: 2021
    program: health
    title: Alaska Teachers
    actuary: Buck
    variants:
      Normal cost on expected pay: *expected_pay
      Everyone enrolls: {changes: {health: {assumptions: {participation: 100%}}}}
      Every survivor stays on: {changes: {health: {assumptions: {survivor_coverage: 100%}}}}

  - plan: sanjuan
    year: 2024
    program: health
    title: San Juan Unified School District
    actuary: MacLeod Watts
    variants:
      Exits at the start of the year: {changes: {assumptions: {timing: {decrements: start}}}}
      Attribution to the last exit:
        changes: {health: {assumptions: {attribution_ends_at_age: null}}}
      Terminations go on once a member can retire:
        changes: {assumptions: {termination: {stops_at: null}}}
      Classified staff work 90% of full time:
        changes:
          health:
            benefits:
              medical: &part_time {prorated_by: 90% if tier == classified else 100%}
              dental: *part_time
      Another seed: *seed
