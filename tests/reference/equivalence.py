"""Optional forms, and the factors that make one pension worth as much as another."""


def pension_in_forms(career, start, amounts, certain_years):
    """A retirement pension with these amounts in the normal form, split among the tier's forms."""
    annuities = career.basis.annuities
    payments = annuities.ledger()
    normal = 1.0
    for form in career.tier.get("forms", {}).values():
        f = _form_factor(career, form, start, certain_years)
        reduced, unreduced = _parts(career, annuities, form, start)
        for annuity, times in reduced:
            payments.pay_yearly(annuity, amounts, form["share"] * times * f)
        for annuity, times in unreduced:
            payments.pay_yearly(annuity, amounts, form["share"] * times)
        normal -= form["share"]
    for_life = annuities.for_life(career.life("retired"), start.t, start.tau, certain_years)
    payments.pay_yearly(for_life, amounts, normal)
    return payments


def joint_survivor_factor(career, start, share):
    return _form_factor(career, {"survivor_share": share}, start, certain_years=0)


def annuity_factor(career, start, certain_years=0):
    """On the day that the pension starts."""
    annuities = _at_equivalence_rate(career)
    for_life = annuities.for_life(career.life("retired"), start.t, start.tau, certain_years)
    return _value(career, start, [(for_life, 1)])


def deferral_factor(career, start, n):
    """As the starting year begins, a pension that starts in n years over an immediate one."""
    annuities = _at_equivalence_rate(career)
    now, later = start._replace(tau=0.0), start._replace(t=start.t + n, tau=0.0)
    alive = annuities.survival(career.life("retired"), now.t, 0.0, later.t)
    return alive * annuities.v**n * annuity_factor(career, later) / annuity_factor(career, now)


def _form_factor(career, form, start, certain_years):
    reduced, unreduced = _parts(career, _at_equivalence_rate(career), form, start)
    normal = annuity_factor(career, start, certain_years)
    return (normal - _value(career, start, unreduced)) / _value(career, start, reduced)


def _parts(career, annuities, form, start):
    """A form's annuities, each with its multiple: those that f multiplies too, and the others."""
    member, spouse, when = career.life("retired"), career.spouse, (start.t, start.tau)
    reduced, unreduced = [(annuities.for_life(member, *when, form.get("certain_years", 0)), 1)], []
    if "survivor_share" in form:
        reduced.append((annuities.to_survivor(member, spouse, *when), form["survivor_share"]))
    if form.get("pop_up"):
        widowed = annuities.to_survivor(spouse, member, *when)
        reduced.append((widowed, -1))
        unreduced.append((widowed, 1))
    return reduced, unreduced


def _value(career, start, parts):
    """At the start, with the proportional increases of a healthy retiree."""
    amounts = career.cola.proportional(start._replace(is_disabled=False, is_beneficiary=False))
    today = sum(times * annuity.value(amounts) for annuity, times in parts)
    return today / _at_equivalence_rate(career).v ** (start.t + start.tau)


def _at_equivalence_rate(career):
    return career.basis.annuities_at(career.tier["equivalence_rate"])
