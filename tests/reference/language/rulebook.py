"""The rules of a plan or of one tier, each parsed once."""

from functools import cache

from tests.reference.language.parser import Parser
from tests.reference.language.terms import Any


class Rulebook:
    def __init__(self, definitions, tables):
        self.definitions, self.tables = definitions, tables
        self.parsed = cache(self._parsed)

    def _parsed(self, text):
        parser = Parser(text, self.definitions, self.tables)
        return parser.parse(), parser.tokens

    def tokens(self, stated):
        """Those of every rule in some YAML data, with its definitions written out."""
        if isinstance(stated, dict | list):
            items = stated.values() if isinstance(stated, dict) else stated
            return set().union(*map(self.tokens, items))
        return self.parsed(stated)[1] if isinstance(stated, str) else set()

    def sides(self, text):
        """Those of an outermost `or`, or the whole condition."""
        return _sides(self.parsed(text)[0])


def _sides(term):
    if isinstance(term, Any):
        return [side for each in term.conditions for side in _sides(each)]
    return [term]


class Scope:
    """What the names in a rule mean. A subclass adds functions, as methods."""

    def __init__(self, rules, names):
        self.rules, self.names = rules, names

    def read(self, stated):
        """The value of a key that holds a rule or a constant."""
        if not isinstance(stated, str):
            return stated
        value = self.rules.parsed(stated)[0].value(self)
        assert value is not None, f"{stated} has no value"
        return value
