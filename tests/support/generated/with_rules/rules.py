"""Conditions and amounts that any provision may use."""

from tests.support.generated.benefits import formula_extras

CENSUS_COLUMNS = {
    "bought_up": {"type": "flag", "default": "no"},
    "is_hazardous": {"type": "flag"},
    "union": {"type": "code", "codes": ["local_1", "local_2", "other"], "default": "other"},
    "transfer_date": {"type": "date", "default": "2005-01-01"},
    "sick_leave_years": {"type": "number", "default": 0},
    "frozen_pension": {"type": "dollars", "default": 0},
    "other_pension": {"type": "dollars"},
}


def definitions(draw):
    """`accrued` comes before those that it uses, of which a tier may replace some."""
    return {
        "accrued": draw.deal(
            "accrued",
            "min(multiplier * credited, 80%) * average_pay",
            "(multiplier * service_before(2011-07-01) + 1.6% * service_since(2011-07-01))"
            " * average_pay",
            "credited * (1.2% * min(average_pay, $60,000)"
            " + multiplier * max(average_pay - $60,000, 0))",
            "(multiplier + 0.3% if service >= 20 else multiplier) * service * average_pay",
            "multiplier * floor(service) * average_pay + frozen_pension",
            "multiplier * service_since(2019-03-17) * pay"
            " + 2% * service_before(2019-03-17) * average_pay",
        ),
        "basic": "multiplier * credited * average_pay + $20 * service",
        "credited": "service + sick_leave_years",
        "multiplier": draw.percent(1.5, 2.5),
        "vesting_at": draw.randint(3, 8),
        "is_vested": "service >= vesting_at",
        "is_senior": "age >= 57 or service > 27",
    }


def fixed_condition(draw):
    return draw.one(
        "sex == F",
        "sex != F and not bought_up",
        "job_class in (police, fire)",
        "job_class not in (teacher, fire) or is_hazardous",
        'tier == "2-b"',
        "hire_date < 2003-07-01",
        "1995-01-01 <= hire_date < 2010-01-01",
        "birth_date > 1962-12-31",
        "union == local_1 or bought_up and sex == M",
        "not (union in (local_2, other) and is_hazardous)",
        "transfer_date <= 2008-06-30",
    )


def career_condition(draw):
    return draw.one(
        fixed_condition(draw),
        "50 <= age < 60",
        "age + service >= 75",
        "entry_age > 30",
        "year >= 2022",
        "service_before(2008-01-01) >= 4.75",
        "is_senior",
        "is_senior(age = age + 5) and true",
        "eligible(retirement)",
        "not eligible(unreduced)",
        "years_until(normal) <= 5",
        "years_to_wait(age + service >= 80) < 12",
        "years_since(service >= 10) != 3",
    )


def pension(draw, depth=2):
    """Dollars a year, often from terms that win for some members and lose for others."""
    if depth == 0 or draw.random() < 0.25:
        return _simple_pension(draw)
    a, b = pension(draw, depth - 1), pension(draw, depth - 1)
    return draw.one(
        f"max({a}, {b})",
        f"max({a}, {b}, {draw.dollars(10, 40)})",
        f"min({a}, {draw.dollars(30, 70)})",
        f"min({a}, {b}) + frozen_pension",
        f"({a}) / 2 + 0.6 * ({b})",
        f"({a}) - {draw.percent(30, 90)} * other_pension",
        f"({a}) if {career_condition(draw)} else ({b})",
        f"({a}) if {draw.one('account > 1.37 * pay', 'average_pay <= $90,000')} else ({b})",
    )


def _simple_pension(draw):
    return draw.one(
        "accrued",
        "accrued",
        "vesting(service) * accrued",
        "by_class(job_class) * service_at_age(60) * average_pay",
        f"{draw.percent(25, 55)} * pay",
        "flat(service) * service",
        "annuity(2 * account)",
        "basic(service = service_at_age(62))",
        "accrued(multiplier = 1.5%, average_pay = min(average_pay, $85,000))",
        "accrued * min(1, account / pay)",
        "annuity(cash_balance)",
        "accrued * 1.02 ** (age - leaving_age)",
        "(30% + 5% * children) * average_pay",
        "accrued * (1 + inflation) ** -(2 if year < 2025 else 1)",
    )


def formula(draw):
    """The shorthand."""
    extras = formula_extras(draw, {"supplements", "minimums"}, typical=35_000)
    return {"per_year": draw.percent(1.5, 2.5), "max_of_pay": "75%", **extras}


def pension_or_formula(draw):
    return formula(draw) if draw.random() < 0.15 else pension(draw)


def lump_sum(draw):
    return draw.one(
        "account + vesting(service) * cash_balance",
        f"max(2 * account, {draw.dollars(40, 200)})",
        f"min(pay, {draw.dollars(70, 120)}) + $2,500.50",
        "8% * service * average_pay - other_pension",
        "cash_balance if is_vested else 0",
    )


def share(draw):
    return draw.one(
        draw.percent(40, 90),
        f"{draw.percent(50, 95)} if {career_condition(draw)} else {draw.percent(10, 50)}",
        "min(1, 20% + service / 30)",
    )
