"""Every published figure of every example, against `key_results` itself."""

import csv

import pytest

from entryage import examples

KEYS = ("scenario", "program", "split", "segment", "measure")
MISSES = {
    ("trsl", 2016, "pension", "all", "normal_cost"): -0.0517,
    ("trsl", 2016, "pension", "disabled", "aal"): 0.1309,
}
PUBLISHED = [
    (file.parent.parent.name, int(file.parent.name), row)
    for plan in examples.DEMO
    for file in sorted(examples.FOLDER.glob(f"{plan}/*/published.csv"))
    for row in csv.DictReader(file.read_text().splitlines())
]


@pytest.mark.parametrize(
    ("plan", "year", "row"),
    PUBLISHED,
    ids=["-".join([plan, str(year), *(row[key] for key in KEYS)]) for plan, year, row in PUBLISHED],
)
def test_published_figure_is_reproduced(demo, plan, year, row):
    [(ours,)] = demo.query(
        "SELECT value FROM key_results WHERE plan = ? AND year = ? AND "
        + " AND ".join(f"{key} = ?" for key in KEYS),
        *(plan, year, *(row[key] for key in KEYS)),
    )
    published, tolerance = float(row["value"]), row["tolerance"]
    allowed = abs(published) * float(tolerance[:-1]) / 100 if "%" in tolerance else float(tolerance)
    if miss := MISSES.get((plan, year, row["program"], row["segment"], row["measure"])):
        assert ours / published - 1 == pytest.approx(miss, abs=5e-4)
        pytest.xfail("a miss that docs/replication.md shows")
    assert abs(ours - published) <= allowed


def test_a_miss_is_a_warning_and_changes_no_result(starter):
    starter.succeed("run")
    before = starter.query("FROM key_results")
    starter.write(
        "2025/published.csv",
        "scenario,program,split,segment,measure,value,tolerance\n"
        "baseline,pension,total,all,members,18,1\n"
        "baseline,pension,total,all,payroll,800000,4%\n"
        "baseline,health,total,all,aal,1,1\n",
    )
    printed = starter.succeed("run")
    assert "payroll: 762,400, against 800,000 published" in printed
    assert starter.query("SELECT difference, tolerance, is_within_tolerance FROM tie_out") == [
        (-1, 1, True),
        (-37_600, 32_000, False),
        (None, 1, False),
    ]
    assert starter.query("FROM key_results") == [pytest.approx(row) for row in before]
