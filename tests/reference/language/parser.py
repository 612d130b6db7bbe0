"""Text to terms, by recursive descent. The methods run from the loosest binding to the tightest."""

import operator
import re
from datetime import date

from tests.reference.language.terms import (
    ARITHMETIC,
    COMPARISONS,
    FUNCTIONS,
    All,
    Any,
    Applied,
    Asked,
    Choice,
    Comparison,
    Eligible,
    Literal,
    Not,
    Word,
)

DATE = r"\d{4}-\d\d-\d\d"
NUMBER = r"\$\d+(?:,\d{3})*(?:\.\d+)?|\d*\.?\d+%?"
QUOTED = r"\"[^\"]*\"|'[^']*'"
WORD = r"[A-Za-z_][\w.]*"
TOKEN = re.compile("|".join([DATE, NUMBER, QUOTED, WORD, r"\*\*|[<>=!]=|\S"]))
ASKED = (
    *("years_until", "years_to_wait", "years_since"),
    *("service_before", "service_since", "service_at_age", "annuity", "reduced"),
)


class Parser:
    """`given` has the terms that stand in for names, in a definition that is read with others.

    `tokens` ends up with those of every definition that the text uses, too.
    """

    def __init__(self, text, definitions, tables, given=None):
        self.definitions, self.tables = definitions, tables
        self.given = given or {"true": Literal(True), "false": Literal(False)}
        self.ahead = TOKEN.findall(text)
        self.tokens = set(self.ahead)

    def parse(self):
        term = self.choice()
        assert not self.ahead, self.ahead
        return term

    def take(self, *tokens):
        return self.ahead.pop(0) if self.ahead and self.ahead[0] in tokens else None

    def expect(self, token):
        found = self.ahead.pop(0)
        assert found == token, (found, self.ahead)

    def several(self, parse, separator):
        terms = [parse()]
        while self.take(separator):
            terms.append(parse())
        return tuple(terms)

    def bracketed(self, parse):
        self.expect("(")
        terms = self.several(parse, ",")
        self.expect(")")
        return terms

    def choice(self):
        then = self.either()
        if not self.take("if"):
            return then
        condition = self.either()
        self.expect("else")
        return Choice(condition, then, self.choice())

    def either(self):
        terms = self.several(self.both, "or")
        return Any(terms) if len(terms) > 1 else terms[0]

    def both(self):
        terms = self.several(self.negation, "and")
        return All(terms) if len(terms) > 1 else terms[0]

    def negation(self):
        return Not(self.negation()) if self.take("not") else self.comparison()

    def comparison(self):
        left = self.sum()
        if self.take("not"):
            self.expect("in")
            return Not(self.among(left))
        if self.take("in"):
            return self.among(left)
        links = []
        while sign := self.take(*COMPARISONS):
            links.append(Comparison(COMPARISONS[sign], left, left := self.sum()))
        if not links:
            return left
        return All(tuple(links)) if len(links) > 1 else links[0]

    def among(self, left):
        codes = self.bracketed(lambda: self.ahead.pop(0).strip("\"'"))
        return Applied(codes.__contains__, (left,))

    def sum(self):
        term = self.product()
        while sign := self.take("+", "-"):
            term = Applied(ARITHMETIC[sign], (term, self.product()))
        return term

    def product(self):
        term = self.signed()
        while sign := self.take("*", "/"):
            term = Applied(ARITHMETIC[sign], (term, self.signed()))
        return term

    def signed(self):
        return Applied(operator.neg, (self.signed(),)) if self.take("-") else self.power()

    def power(self):
        base = self.atom()
        return Applied(ARITHMETIC["**"], (base, self.signed())) if self.take("**") else base

    def atom(self):
        if self.ahead[0] == "(":
            (term,) = self.bracketed(self.choice)
            return term
        token = self.ahead.pop(0)
        if re.fullmatch(DATE, token):
            return Literal(date.fromisoformat(token))
        if re.fullmatch(NUMBER, token):
            number = float(re.sub("[$,%]", "", token))
            return Literal(number / 100 if token.endswith("%") else number)
        if re.fullmatch(QUOTED, token):
            return Literal(token[1:-1])
        assert re.fullmatch(WORD, token), token
        if self.ahead[:1] == ["("]:
            return self.call(token)
        if token in self.given:
            return self.given[token]
        return self.defined(token, {}) if token in self.definitions else Word(token)

    def call(self, name):
        if name == "eligible":
            (benefit,) = self.bracketed(lambda: self.ahead.pop(0))
            return Eligible(benefit.strip("\"'"))
        if name in self.definitions:
            return self.defined(name, dict(self.bracketed(self.assignment)))
        arguments = self.bracketed(self.choice)
        if name in ASKED:
            return Asked(name, *arguments)
        return Applied(FUNCTIONS.get(name) or self.tables.function(name, len(arguments)), arguments)

    def assignment(self):
        name = self.ahead.pop(0)
        self.expect("=")
        return name, self.choice()

    def defined(self, name, given):
        text = self.definitions[name]
        if not isinstance(text, str):
            return Literal(text)
        parser = Parser(text, self.definitions, self.tables, self.given | given)
        term = parser.parse()
        self.tokens |= parser.tokens
        return term
