"""Tables of every shape that a rule can look up."""

import csv


def write_tables(draw, folder):
    """Write the files, and return the plan's `tables`."""

    def write(name, header, rows):
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([header, *rows])

    bands = ["Under 2", "2-4", "5-9", "10-19", "20+"]
    write(
        "quit",
        ["Service", "Male", "Female"],
        [[band, draw.percent(1, 11 - 2 * n), draw.percent(1, 9)] for n, band in enumerate(bands)],
    )
    write("since", ["years", "rate"], [[n, draw.percent(10, 35)] for n in range(4)])
    write(
        "early",
        ["age", 10, 20, 30],
        [
            [age, *(f"{min(100, 3 * age - 92 + service // 2)}%" for service in (10, 20, 30))]
            for age in (45, 50, 55, 60, 65)
        ],
    )
    write(
        "normal_rates",
        ["age", "service", "rate"],
        [[age, service, draw.percent(8, 30)] for age in (50, 58, 65) for service in (5, 18, 28)],
    )
    write(
        "raises",
        ["service", "class", "rate"],
        [
            [service, job_class, round(draw.uniform(0.5, 5), 2)]
            for service in (0, 4, 15)
            for job_class in ("fire", "police", "teacher")
        ],
    )
    write(
        "incidence",
        ["age", "duty", "ordinary"],
        [
            [age, draw.randint(1, 9) if age > 30 else "", draw.randint(1, 9) if age < 50 else ""]
            for age in range(25, 61, 5)
        ],
    )
    return {
        "early": {"between": "linear"},
        "normal_rates": {"between": draw.deal("between", ["linear", "step"], ["step", "linear"])},
        "raises": {"between": "linear", "unit": "percent"},
        "disablement": {
            "file": "incidence.csv",
            "between": draw.one("linear", "step"),
            "unit": "per_1000",
            "if_empty": draw.deal("if_empty", 0, "nearest"),
        },
        "vesting": {"rows": {"0-4": "0%", 5: "50%", 6: "60%", "7-9": "80%", "10+": "100%"}},
        "by_class": {"rows": {"fire": "2.1%", "police": "1.9%", "teacher": "1.4%"}},
        "flat": {"rows": {0: 700, 12: 1100, 30: 1500}, "between": "linear", "unit": "dollars"},
        "by_pay": {
            "rows": {0: "4%", 55_000: "6%", 100_000: "9%"},
            "between": draw.one("linear", "step"),
        },
        "entry_rates": {
            "between": "linear",
            "columns": ["male", "female"],
            "rows": {age: [draw.percent(4, 9), draw.percent(4, 9)] for age in (22, 35, 50)},
        },
    }
