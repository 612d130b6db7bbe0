"""LAFPP, end to end. Expected values are from Segal's valuation as of June 30, 2016."""

import csv

import pytest
from pytest import approx

from entryage import examples
from tests.support.projects import DATA

PLAN = examples.FOLDER / "lafpp"
IN_2016 = "plan = 'lafpp' AND year = 2016"
CERTIFIED = f"{IN_2016} AND scenario = 'certified' AND program = 'pension'"
TOLERANCES = {
    "members": {"abs": 0},
    "vested_members": {"abs": 0},
    "average_age": {"abs": 0.3},
    "average_service": {"abs": 0.3},
    "payroll": {"rel": 5e-4},
    "account_balances": {"rel": 5e-4},
    "average_monthly_benefit": {"rel": 5e-4},
}


# Four survivors, whose pensions would have had to fall by more than a quarter in the year.
OUT_OF_REACH = ("2015", "tier4", "beneficiary", "average_monthly_benefit")


def rows(file):
    return list(csv.DictReader(file.read_text().splitlines()))


def test_every_2016_layer_is_within_a_few_dollars_of_exhibit_h(demo):
    ours = demo.query(
        "SELECT cost_group, established_date::VARCHAR, years_left, balance, payment "
        f"FROM amortization_layers WHERE {CERTIFIED} ORDER BY ALL"
    )
    published = sorted(
        (
            r["cost_group"],
            r["established"],
            int(r["years_left"]),
            int(r["balance"]),
            int(r["payment"]),
        )
        for r in rows(DATA / "lafpp_2016_layers.csv")
    )
    assert len(published) == 121
    for layer, expected in zip(ours, published, strict=True):
        assert layer[:3] == expected[:3]
        assert layer[3:] == approx(expected[3:], abs=8)


def test_exhibit_c_comes_back_cell_for_cell(demo):
    schedule = demo.query(
        "SELECT movement, in_service, inactive, disabled, retired, beneficiary, total "
        f"FROM membership_schedule WHERE {IN_2016} AND movement NOT LIKE 'drop%'"
    )
    assert {movement: tuple(cells) for movement, *cells in schedule} == {
        "opening": (13_068, 112, 2_031, 8_122, 2_440, 25_773),
        "new_member": (654, 0, 0, 0, 170, 824),
        "termination": (-78, 78, 0, 0, 0, 0),
        "refund": (-80, -60, 0, 0, 0, -140),
        "retirement": (-487, -8, 0, 495, 0, 0),
        "disability": (-19, -1, 20, 0, 0, 0),
        "death": (-11, 0, -68, -205, -147, -431),
        "rehire": (3, -3, 0, 0, 0, 0),
        "expiry": (0, 0, 0, 0, -41, -41),
        "data_adjustment": (0, 10, 0, 2, 0, 12),
        "closing": (13_050, 128, 1_983, 8_414, 2_422, 25_997),
    }
    assert demo.query(f"SELECT count(*) FROM data_adjustments WHERE {IN_2016}") == [(12,)]


@pytest.mark.parametrize(
    ("year", "status", "members", "age", "monthly_benefit"),
    [
        (2016, "active", 13_050, 42.3, None),
        (2015, "active", 13_068, 42.5, None),
        (2016, "retired", 8_414, 69.5, 6_056),
        (2015, "retired", 8_122, 69.6, 5_822),
        (2016, "disabled", 1_983, 70.1, 4_740),
        (2015, "disabled", 2_031, 69.7, 4_628),
        (2016, "beneficiary", 2_422, 76.6, 4_190),
        (2015, "beneficiary", 2_440, 76.6, 4_166 - 4 * 1_900 / 2_440),  # see OUT_OF_REACH
        (2016, "deferred", 51, 46.5, 2_600),
    ],
)
def test_exhibit_a_totals_come_back(demo, year, status, members, age, monthly_benefit):
    assert demo.query(
        "SELECT members, average_age, average_monthly_benefit FROM coverage_schedule "
        "WHERE plan = 'lafpp' AND tier = 'all' AND year = ? AND status = ?",
        *(year, status),
    ) == [(members, approx(age, abs=0.3), monthly_benefit and approx(monthly_benefit, 5e-4))]


def test_exhibit_a_comes_back_for_each_tier_and_employer(demo):
    for group in rows(PLAN / "2016/synthesis/groups.csv"):
        [ours] = demo.query(
            "SELECT sum(members), sum(vested_members), weighted_avg(average_age, members), "
            "weighted_avg(average_service, members), sum(payroll), sum(account_balances), "
            "sum(annual_benefits) / sum(members) / 12 FROM coverage "
            "WHERE plan = 'lafpp' AND year = ? AND tier = ? AND employer = ? "
            "AND if(status = 'drop', 'active', status) = ?",
            *(group[key] for key in ("year", "tier", "employer", "status")),
        )
        for value, (name, tolerance) in zip(ours, TOLERANCES.items(), strict=True):
            if (group["year"], group["tier"], group["status"], name) == OUT_OF_REACH:
                assert value < 0.75 * float(group[name])
            elif group[name]:
                assert value == approx(float(group[name]), **tolerance), (name, group)


def test_exhibit_b_comes_back_cell_for_cell(demo):
    ours = demo.query(
        "SELECT tier, employer, coalesce(age_from, 0), service_from, members, payroll / members "
        f"FROM age_service WHERE {IN_2016}"
    )
    assert {cell[:4]: cell[4:] for cell in ours} == {
        (r["tier"], r["employer"], int(r["age_from"] or 0), int(r["years_from"])): (
            int(r["members"]),
            approx(float(r["average_pay"]), 5e-4),
        )
        for r in rows(PLAN / "2016/synthesis/grid.csv")
    }


def test_the_two_censuses_are_the_same_people_a_year_apart(demo):
    assert demo.query(
        """
        SELECT count(*),
            count(*) FILTER ((a.birth_date, a.sex, a.tier) <> (b.birth_date, b.sex, b.tier)),
            count(*) FILTER (b.status <> 'deferred' AND abs(b.service - a.service - 1) > 0.011)
        FROM census AS a JOIN census AS b USING (plan, member_id)
        WHERE plan = 'lafpp' AND a.year = 2015 AND b.year = 2016
        """
    ) == [(25_773 - 140 - 431 - 41, 0, 0)]


def test_deferred_losses_are_recognized_as_in_chart_7(demo):
    schedule = demo.query(
        "SELECT recognition_year, recognized_gain FROM recognition_schedule "
        f"WHERE {IN_2016} AND scenario = 'certified'"
    )
    published = [-31_778_122] * 3 + [-44_654_689, -269_200_210, -177_279_127]
    assert dict(schedule) == approx(dict(enumerate(published, 2017)), abs=2)


def test_cost_groups_pay_as_in_chart_14(demo):
    rates = demo.query(f"SELECT cost_group, amortization_rate FROM contributions WHERE {CERTIFIED}")
    assert dict(rates)["tier2"] == approx(0.0041, abs=5e-5)  # of the City's whole payroll
    assert dict(rates)["tier5_6"] == approx(0.0757, abs=5e-5)
    biweekly = demo.query(
        "SELECT cost_group, employer_contribution, employer_rate FROM contribution_payments "
        f"WHERE {CERTIFIED} AND payment_date = 'biweekly' "
        "AND cost_group IN ('tier1', 'tier2', 'harbor') ORDER BY 1"
    )
    assert biweekly == [
        ("harbor", approx(3_237_215, abs=5), approx(0.2660, abs=5e-5)),
        ("tier1", approx(15_346_181, abs=5), None),
        ("tier2", approx(6_330_445, abs=5), None),
    ]


def test_balance_sheet_matches_exhibit_i_and_balances(demo):
    lines = demo.query(f"SELECT amount FROM balance_sheet WHERE {CERTIFIED}")
    assets = [17_645_338_395, 1_379_550_855, 2_717_968_964, 1_153_172_139]
    liabilities = [10_661_982_871, 26_288_293, 12_207_759_189]
    assert [amount for (amount,) in lines] == approx(assets + liabilities, abs=2)
    sides = demo.query(
        f"SELECT sum(amount) FROM balance_sheet WHERE {IN_2016} AND scenario = 'baseline' "
        "GROUP BY program, side ORDER BY program"
    )
    assert sides[::2] == [approx(side) for side in sides[1::2]]


@pytest.mark.parametrize(
    ("year", "liability", "position", "npl", "ratios"),
    [
        (
            2016,
            [365_956_485, 1_399_576_068, 0, -595_188_412, 0, -990_363_179, 179_980_962],
            [478_385_438, 0, 129_733_559, 159_312_887, -990_363_179, -19_346_446, 0, -242_277_741],
            2_461_132_383,
            [0.8742, 1.8206],
        ),
        (
            2015,
            [368_700_102, 1_384_526_680, 0, -310_881_738, 0, -918_909_316, 523_435_728],
            [480_332_251, 0, 126_770_882, 686_470_123, -918_909_316, -17_814_449, 0, 356_849_491],
            2_038_873_680,
            [0.8948, 1.5482],
        ),
    ],
)
def test_changes_in_the_net_pension_liability_match(demo, year, liability, position, npl, ratios):
    lines = dict(
        demo.query(
            "SELECT line, amount FROM npl_schedule "
            "WHERE plan = 'lafpp' AND scenario = 'certified' AND year = 2016 AND fiscal_year = ?",
            year,
        )
    )
    assert [lines[n] for n in range(1, 8)] == approx(liability, abs=2)
    assert [lines[n] for n in range(10, 18)] == position
    assert lines[20] == npl
    assert [lines[21], lines[23]] == approx(ratios, abs=5e-5)


def test_supplied_figures_are_marked_and_computed_ones_are_not(demo):
    marked = "SELECT measure FROM key_results WHERE is_supplied AND split = 'total' AND {}"
    supplied = {measure for (measure,) in demo.query(marked.format(CERTIFIED))}
    assert {"aal", "normal_cost", "member_contributions", "pvfb", "tpl", "service_cost"} <= supplied
    assert not supplied & {"uaal", "valuation_assets", "employer_rate", "npl", "tpl_interest"}
    baseline = demo.query(marked.format(f"{IN_2016} AND scenario = 'baseline'"))
    assert set(baseline) == {("covered_payroll",)}
