"""An assumption's rates at each step of a set of careers."""

import numpy as np

from entryage.plan.assumptions import RateRule, Rates
from entryage.plan.language.fields import rules_in
from entryage.plan.language.moments import Moment
from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array, Mask
from entryage.valuation.contingencies.group import Group


def rates_at(rates: Rates, group: Group, moment: Moment, matters: Mask) -> Array:
    """The first rule that selects a member applies. One must, wherever the rate `matters`."""
    found, is_open = np.zeros(matters.shape), np.array(True)
    for rule in rates.rates:
        if rule.selects(group.tier_name, group.job_class, group.sex, group.is_after_drop):
            applies = is_open & moment.value(rule.applies)
            if applies.any():
                np.copyto(found, _rate(rule, group, moment, applies & matters), where=applies)
                is_open = is_open & ~applies
    if (is_left := is_open & matters).any() and (tests := rules_in([x.when for x in rates.rates])):
        raise tests[-1].error(f"another rule after this, since none holds {moment.whose(is_left)}")
    return found


def _rate(rule: RateRule, group: Group, moment: Moment, matters: Mask) -> Value:
    if rule.table is None:
        return moment.read(rule.rate or 0.0, matters)
    table = group.basis.tables[rule.table, rule.column]
    return table.as_lookup(is_linear=rule.between == "linear").at(moment.facts[table.by])
