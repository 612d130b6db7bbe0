"""Giving each of a plan's rules its tree, with its definitions and tables looked up."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from entryage.files.mapping import Mappings
from entryage.files.yaml_text import Keys, Section
from entryage.plan.definition import Plan, census_codes
from entryage.plan.language.fields import Rule
from entryage.plan.language.names import (
    AMOUNTS,
    ANYWHERE,
    COLUMN_READINGS,
    FUNCTIONS,
    NAMES,
    Reading,
    Word,
)
from entryage.plan.provisions.tiers import ALWAYS_NAMED, Tier
from entryage.plan.rates.lookups import read_lookup, table_names
from entryage.problems import InputError, Problem, Problems
from entryage.rules.checking import DEEPEST, TOO_DEEP, tree_of_text
from entryage.rules.syntax import RuleError, parse
from entryage.rules.tables import Table
from entryage.rules.tree import Kind, Node, name

S = TypeVar("S")


def with_rules(plan: Plan, folder: Path, mappings: Mappings) -> Plan:
    """`folder` has its tables. Raises InputError with the first fault of each rule."""
    problems = Problems(_unreadable_definitions(plan, mappings))
    shared = _Binder(plan, None, folder, mappings, problems)
    tiers = {
        key: replace(shared, tier_name=key).bound(tier, ("tiers", key))
        for key, tier in plan.tiers.items()
    }
    changes = {"tiers": tiers, "assumptions": shared.bound(plan.assumptions, ("assumptions",))}
    if plan.health:
        changes["health"] = shared.bound(plan.health, ("health",))
    problems.raise_any()
    return plan.model_copy(update=changes)


def _unreadable_definitions(plan: Plan, mappings: Mappings) -> Iterator[Problem]:
    """Those that are used are checked again, where they are."""
    every: dict[Keys, dict[str, str]] = {("definitions",): plan.definitions}
    every |= {("tiers", key, "definitions"): x.definitions for key, x in plan.tiers.items()}
    for keys, definitions in every.items():
        for word, text in definitions.items():
            try:
                parse(text := " ".join(text.split()))
            except RuleError as error:
                yield _at_fault(mappings.document.problem((*keys, word), ""), text, error)


def _at_fault(place: Problem, text: str, error: RuleError) -> Problem:
    return replace(place, expected=error.expected, excerpt=(text, error.position))


@dataclass(frozen=True)
class _Binder:
    plan: Plan
    tier_name: str | None  # none for what all tiers share
    folder: Path
    mappings: Mappings
    problems: Problems

    def bound(self, value: S, keys: Keys) -> S:
        """A copy, if there is a rule within it."""
        found: Any = value
        if isinstance(value, Rule):
            with self.problems.gather():
                found = self._rule(value, keys)
        elif isinstance(value, Section):
            given = {key: getattr(value, key) for key in value.model_fields_set}
            if (changed := self.bound(given, keys)) is not given:
                found = value.model_copy(update=changed)
        elif isinstance(value, dict):
            inner = {key: self.bound(each, (*keys, key)) for key, each in value.items()}
            found = inner if any(inner[key] is not value[key] for key in value) else value
        elif isinstance(value, list):
            items = [self.bound(each, (*keys, n)) for n, each in enumerate(value)]
            found = items if any(a is not b for a, b in zip(items, value, strict=True)) else value
        return found  # type: ignore[no-any-return]

    def _rule(self, rule: Rule, keys: Keys) -> Rule:
        place, vocabulary = (
            self.mappings.document.problem(keys, ""),
            _Vocabulary(self, rule.key.reading),
        )
        try:
            tree = tree_of_text(rule.text, vocabulary, rule.key.kind, rule.key.codes)
        except RuleError as error:
            raise InputError([_at_fault(place, rule.text, error)]) from None
        known = (self.names | FUNCTIONS).items()
        varies = any(word in tree.uses and each.readings != ANYWHERE for word, each in known)
        return replace(rule, tree=tree, varies=varies, place=place)

    @property
    def tier(self) -> Tier | None:
        return self.plan.tiers[self.tier_name] if self.tier_name else None

    @cached_property
    def names(self) -> dict[str, Word]:
        columns = {
            word: Word(column.kind, word, COLUMN_READINGS.get(column.type, ANYWHERE))
            for word, column in self.plan.census_columns.items()
        }
        accounts = self.tier.accounts if self.tier else ()
        return NAMES | columns | {word: Word("dollars", word, AMOUNTS) for word in accounts}

    @cached_property
    def definitions(self) -> dict[str, tuple[Keys, str]]:
        found = {x: (("definitions", x), text) for x, text in self.plan.definitions.items()}
        own = self.tier.definitions if self.tier else {}
        keys = ("tiers", self.tier_name or "", "definitions")
        return found | {word: ((*keys, word), text) for word, text in own.items()}

    @cached_property
    def benefits(self) -> list[str]:
        tiers = [self.tier] if self.tier else self.plan.tiers.values()
        return [*(word for tier in tiers for word in tier.named_benefits), *ALWAYS_NAMED]

    @cached_property
    def tables(self) -> list[str]:
        return table_names(self.plan.tables, self.folder)


@dataclass(frozen=True)
class _Vocabulary:
    """For one rule, and the definitions that it uses."""

    binder: _Binder
    reading: Reading
    defined: dict[str, Node | None] = field(default_factory=dict)  # none while it is being read

    def name(self, word: str) -> Node | None:
        plan = self.binder.plan
        if self.binder.tier is None:
            for key in (key for key, tier in plan.tiers.items() if word in tier.definitions):
                raise ValueError(f"a definition that all tiers share, but {key} has its own {word}")
        if word in self.binder.definitions:
            return self._definition(word)
        if word == "job_class" and not plan.job_classes:
            raise ValueError("a list of `job_classes` in the plan, to go with job_class")
        known = self.binder.names.get(word)
        return known and name(word, self._usable(word, known).kind)

    def _definition(self, word: str) -> Node:
        if word not in self.defined:
            if sum(tree is None for tree in self.defined.values()) > DEEPEST // 3:
                raise ValueError(TOO_DEEP)
            self.defined[word] = None
            keys, text = self.binder.definitions[word]
            try:
                tree = tree_of_text(text := " ".join(text.split()), self)
            except RuleError as error:
                place = self.binder.mappings.document.problem(keys, "")
                raise InputError([_at_fault(place, text, error)]) from None
            self.defined[word] = Node("defined", tree.kind, (tree,), word)
        if (found := self.defined[word]) is None:
            raise ValueError(f"a definition that does not lead back to {word}")
        return found

    def _usable(self, word: str, known: Word) -> Word:
        if self.reading not in known.readings:
            raise ValueError(
                f"a name that is known here: the rule is read {self.reading.value}, with no {word}"
            )
        tier = self.binder.tier
        if (
            word.startswith("annuity")
            and word in (NAMES | FUNCTIONS)
            and tier
            and tier.equivalence_rate is None
        ):
            raise ValueError(f"an equivalence_rate in the tier, to go with {word}")
        return known

    def benefit(self, word: str) -> Node | None:
        return Node("eligible", "condition", value=word) if word in self.binder.benefits else None

    def function(self, word: str) -> tuple[Kind, Kind] | None:
        known = FUNCTIONS.get(word)
        return (known.takes, self._usable(word, known).kind) if known and known.takes else None

    def table(
        self, word: str, column: str | None, keys: Sequence[Collection[str] | None]
    ) -> Table | None:
        own = self.binder
        if word not in own.tables:
            return None
        return read_lookup(word, column, keys, own.plan.tables, own.folder, own.mappings)

    def codes(self, name: str) -> Collection[str]:
        return census_codes(self.binder.plan)[name]

    def words(self, role: str) -> Iterable[str]:
        own = self.binder
        if role == "name":
            return [*own.names, *own.definitions]
        return own.benefits if role == "benefit" else [*FUNCTIONS, *own.tables]
