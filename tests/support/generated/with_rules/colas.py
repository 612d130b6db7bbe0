"""Every kind of COLA."""

from tests.support.generated.choices import some
from tests.support.generated.with_rules.rules import fixed_condition


def generate_cola(draw):
    """The COLA, and whether it is one compound rate for life."""
    rate, on_first = {"rate": draw.percent(1.5, 3.5)}, {"on_first": draw.randint(12, 45) * 1000}
    floor = {"rate": draw.percent(0.2, 1), "floor": draw.percent(75, 95)}
    plain = {"rate": f"min(inflation, 3%) if {fixed_condition(draw)} else 1%"}
    amount = {"amount": draw.one(360, "$18 * min(service, 30)", "$500 if age < 75 else $200")}
    before = "service_before(2011-07-01) / service"
    cola = draw.deal(
        "cola",
        plain,
        {"of_inflation": "80%", "cap": "2.5%", **_when(draw)},
        {**_rate(draw), **some(draw, 0.3, **_when(draw))},
        {**_rate(draw), "simple": True, **some(draw, **_when(draw))},
        {**rate, **on_first, **some(draw, **_when(draw))},
        {**_rate(draw), **on_first, "simple": True},
        {**amount, **some(draw, **_when(draw))},
        {**floor, **some(draw, simple=True, **_when(draw))},
        {**rate, "share": draw.one(before, "70%") + " * (1 if starting_age >= 60 else 50%)"},
        [
            {**rate, "share": before},
            {**_rate(draw), "share": f"1 - {before}", **some(draw, simple=True, **_when(draw))},
        ],
        [{**rate, **on_first, **some(draw, share="70%")}, {**amount, **_when(draw)}],
        [{**rate, **_when(draw)}, {**_rate(draw), "share": "40%"}, {"rate": "1%", "simple": True}],
    )
    for part in cola if isinstance(cola, list) else [cola]:
        part |= some(draw, prorated=True)
    return cola, cola is plain


def _rate(draw):
    rate = draw.one(
        "3% if years_retired < 10 else 1.5%",
        "1% if is_beneficiary else 3% if is_disabled else 2%",
        "min(inflation, 0.1% * service)",
        "2.5% if year >= 2030 or age >= 80 else 0.5%",
        "1% + 0.2% * sick_leave_years + 0.05% * service_since(2006-01-01)",
    )
    return {"rate": rate, **some(draw, 0.3, of_inflation="25%", cap="2.8%")}


def _when(draw):
    return {
        "when": draw.one(
            "age >= 65",
            "years_retired >= 2",
            "years_retired > 1.25 and (age >= 62 or is_disabled)",
            "starting_age >= 58 or is_beneficiary",
            "year < 2021 or year > 2027",
            f"{fixed_condition(draw)} or service >= 20",
        )
    }
