"""Rules for members at some point in their lives: what each name and function comes to."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from entryage.numbering import Whole, distinct
from entryage.plan.language.fields import Rule
from entryage.plan.language.names import BY_PERIOD, SCANS
from entryage.plan.provisions.benefits import Benefit
from entryage.plan.provisions.tiers import Tier
from entryage.rules.evaluation import Evaluator, Value
from entryage.rules.tables import NEAR
from entryage.rules.tree import Node

NEVER_WITHIN = 100  # years
YEARS_AHEAD = np.arange(NEVER_WITHIN + 1)
KINDS_AT_ONCE = 2_048  # so that a scan's arrays stay small
A_VALUE = (
    "It may divide by 0, look up a code that its table lacks, or need years_since a condition that "
    "has not yet held"
)


@dataclass(frozen=True, eq=False)
class Moment(Evaluator):
    """`facts` has the rules' names, as single values or as arrays that broadcast together.

    Dates are ordinals. It also has `today`, the valuation date; `began`, the years from then to the
    start of service; `waited`, the years since its end; and for amounts, `offset`, how
    far into the year the member leaves.
    """

    tier: Tier
    facts: Mapping[str, Value]
    whole: "Moment | None" = None  # with whole years of service, if this has not
    _known: dict[object, tuple[Node, Value]] = field(default_factory=dict, init=False)

    def given(self, **facts: Value) -> "Moment":
        return Moment(self.tier, {**self.facts, **facts})

    def later(self, years: Value, *, is_serving: bool = False) -> "Moment":
        ageing = ("age", "year", "service" if is_serving else "waited")
        return self.given(**{x: self.facts[x] + years for x in ageing if x in self.facts})

    def earlier(self, years: Value) -> "Moment":
        """Back through any wait, and then through the career."""
        waited = np.maximum(self.facts.get("waited", 0), 0)
        then = self.later(-years)
        return then.given(service=self.facts["service"] - np.maximum(years - waited, 0))

    def only(self, places: Whole, shape: tuple[int, ...], names: Collection[str]) -> "Moment":
        """At those places of a flattened array, with no array among its facts but of `names`."""
        kept = {x: value for x, value in self.facts.items() if x in names or not _is_array(value)}
        picked = {
            x: np.broadcast_to(v, shape).take(places) for x, v in kept.items() if _is_array(v)
        }
        return Moment(self.tier, kept | picked)

    def kinds(self, names: Collection[str], where: Value = True) -> tuple["Moment", Whole]:
        """The distinct values of those facts, as [kind, 1]; and the kind at each place, or 0."""
        shape = np.broadcast_shapes(
            np.shape(where), *(np.shape(self.facts[x]) for x in names), (1,)
        )
        places = np.flatnonzero(np.broadcast_to(where, shape))
        each = self.only(places, shape, names)
        varied = {x: value for x, value in each.facts.items() if _is_array(value)}
        number, examples = distinct([*varied.values()] or [0 * places])
        kind = np.zeros(shape, dtype=np.int64)
        kind.put(places, number)
        return each.given(**{x: value[examples, None] for x, value in varied.items()}), kind

    def needed_by(self, *trees: Node) -> set[str]:
        used = set[str]().union(*(tree.uses for tree in trees))
        used |= {"began", "hire_date", "service"} if used.intersection(BY_PERIOD) else set()
        used |= {"waited"} if "years_since" in used else set()
        return used & self.facts.keys()

    def remembered(self, node: Node) -> Value:
        """Its value, which is worked out only once."""
        if id(node) not in self._known:
            self._known[id(node)] = node, self.value(node)  # keeping the node keeps its id
        return self._known[id(node)][1]

    def read(self, stated: float | Rule, matters: Value = True) -> Value:
        """Raises if a rule is out of its key's range where that `matters`. Elsewhere that is 0."""
        if not isinstance(stated, Rule):
            return stated
        value, key = self.value(stated.tree), stated.key
        if not _is_array(value) and key.least <= value <= key.most:
            return value
        is_sound = (value >= key.least - NEAR) & (value <= key.most + NEAR)
        if np.any(is_faulty := np.logical_not(is_sound) & matters):
            found = np.broadcast_to(value, np.shape(is_faulty))[is_faulty].flat[0]
            if np.isnan(found):
                raise stated.error(f"a value {self.whose(is_faulty)}. {A_VALUE}")
            limits = f"from {key.least:g} to {key.most:g}".replace("to inf", "up")
            raise stated.error(f"a value {limits}, but it is {found:g} {self.whose(is_faulty)}")
        return np.where(is_sound, np.clip(value, key.least, key.most), 0.0)[()]

    def whose(self, is_faulty: Value) -> str:
        """Of those, the first, for a message."""
        names = [x for x in ("tier", "job_class", "sex", "age", "service") if x in self.facts]
        is_faulty, *values = np.broadcast_arrays(is_faulty, *(self.facts[x] for x in names))
        found = ((name, x[is_faulty].flat[0]) for name, x in zip(names, values, strict=True))
        shown = (
            f"{x} {v:g}" if np.isreal(v) else f"{x} {v}" for x, v in found if v not in ("", None)
        )
        return f"for {', '.join(shown)}"

    def of_member(self, node: Node) -> Value:
        op, facts = node.op, self.facts
        if op == "name":
            return facts[node.value]
        if op in BY_PERIOD:
            before = self._service_before(node.args[0].value)
            return before if op == "service_before" else facts["service"] - before
        if op == "service_at_age":
            ahead = self.value(node.args[0]) - facts["leaving_age"] - facts["offset"]
            return facts["service"] + np.maximum(ahead, 0)
        if self.whole:
            return self.whole.of_member(node)
        if (key := node.value if op == "eligible" else id(node)) not in self._known:
            found = (
                self._scan(node) if op in SCANS else self.value(self.tier.eligibility(node.value))
            )
            self._known[key] = node, found
        return self._known[key][1]

    def _service_before(self, day: int) -> Value:
        facts = self.facts
        months = np.floor((day - facts["today"]) * 12 / 365.25 + 0.5)
        before = np.clip(months / 12 - facts["began"], 0, facts["service"])
        return before * np.logical_not(facts["hire_date"] >= day)

    def _scan(self, node: Node) -> Value:
        if node.op != "years_since":
            return self.years_until(node.args[0], is_serving=node.op == "years_until")
        held, kind = self._holds(node.args[0], lambda now: now.earlier(YEARS_AHEAD), True, "waited")
        first = NEVER_WITHIN - held[:, ::-1].argmax(axis=1)
        return np.where(held.any(axis=1), first, np.nan).take(kind)

    def years_until(self, condition: Node, *, is_serving: bool, where: Value = True) -> Whole:
        """`NEVER_WITHIN` if it never holds. It means nothing but `where` it is asked for."""
        if not np.any(where):
            return np.zeros(np.shape(where), dtype=np.int64)
        holds, kind = self._holds(
            condition, lambda now: now.later(YEARS_AHEAD, is_serving=is_serving), where
        )
        holds[:, -1] = True
        years: Whole = holds.argmax(axis=1).take(kind)
        return years

    def _holds(
        self, condition: Node, moved: Callable[["Moment"], "Moment"], where: Value, *needed: str
    ) -> tuple[NDArray[np.bool_], Whole]:
        """[kind, year]: whether it holds once `moved` so many years; and the kind at each place."""
        condition = written_out(condition, self.tier)
        kinds, kind = self.kinds(
            {"age", "service", *needed, *self.needed_by(condition)} & self.facts.keys(), where
        )
        holds = np.empty((kind.max() + 1, len(YEARS_AHEAD)), dtype=bool)
        for start in range(0, len(holds), KINDS_AT_ONCE):
            some = slice(start, start + KINDS_AT_ONCE)
            then = kinds.given(**{x: v[some] for x, v in kinds.facts.items() if _is_array(v)})
            then = moved(then)
            holds[some] = then.value(condition) & (then.facts["service"] >= 0)
        return holds, kind

    def wait_for(self, benefit: Benefit, where: Value = True) -> NDArray[Any]:
        """The whole years until its pension starts. One 0 stands for all if it never waits."""
        if benefit.starts_when:
            years = self.years_until(benefit.starts_when.tree, is_serving=False, where=where)
            return np.where(where, years, 0)
        if not benefit.starts_at_age:
            return np.array(0)
        age = np.ceil(self.read(benefit.starts_at_age, where) - NEAR).astype(np.int64)
        wait: Whole = np.maximum(age - self.facts["age"], 0)
        return wait


def _is_array(value: Value) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def written_out(node: Node, tier: Tier) -> Node:
    """With each benefit's own conditions in place of its name."""
    if node.op == "eligible":
        return written_out(tier.eligibility(node.value), tier)
    if "eligible" not in node.uses:
        return node
    return node.with_args(written_out(arg, tier) for arg in node.args)
