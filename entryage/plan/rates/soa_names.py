"""The Society of Actuaries' tables, by the names that valuation reports give them."""

import re
from difflib import get_close_matches
from functools import cache
from pathlib import PurePath

from entryage.files.values.cells import SEX_WORDS
from entryage.plan.rates.soa_index import TABLES
from entryage.project import SUFFIXES

Words = frozenset[str]

MOST_NAMED = 4  # in a message
SPELLINGS = {
    "general": "g",
    "teachers": "t teacher",
    "safety": "s",
    "nonsafety": "ns",
    "headcount": "h",
    "amount": "amounts benefit benefits",
    "above": "a",
    "below": "b",
    "employee": "employees active actives",
    "retiree": "retirees retired",
    "annuitant": "annuitants",
    "disabled": "disability",
    "survivor": "survivors contingent beneficiary beneficiaries",
    "juvenile": "juveniles",
    **{f"19{year}": year for year in ("51", "71", "83", "84", "94")},
    **{sex: " ".join(words) for sex, words in SEX_WORDS.items()},
}
USUAL = {other: word for word, others in SPELLINGS.items() for other in others.split()}
PHRASES = {
    r"['’]s\b": "",
    r"\bnon\W*": "non",
    r"\bhead\W+count": "headcount",
    r"\bdata\W+set": "dataset",
    r"\bgroup annuity\b": "gam",
    r"\b(above|below|white|blue)(median|collar)\b": r"\1 \2",
    r"\bpub(g|t|s|ns)?(h?)(?![a-z])": r"pub \1 \2 ",
    r"\b(rp|pri)h(?![a-z])": r"\1 h ",
}
FILLER = {
    *("mortality", "table", "tables", "rates", "scale", "projection", "improvement", "weighted"),
    *("soa", "public", "plans", "retirement", "dataset", "aggregate", "the", "for", "and", "with"),
}
SUBSETS = {"above", "below", "white", "blue", "top", "bottom"}
# A word that says no more than any of these others does.
IMPLIED_BY = {
    "median": {"above", "below"},
    "income": {"above", "below"},
    "collar": {"white", "blue"},
    "adjustment": {"white", "blue"},
    "quartile": {"top", "bottom"},
    "retiree": {"disabled"},
    "static": {"gam"},
}
# A word for the plain table, unless one of these others contradicts it.
PLAIN_UNLESS = {"amount": {"headcount"}, "total": SUBSETS, "healthy": {"disabled"}}
NO_ANNUITANTS = (
    ". RP-2000's collar tables are only here as Combined Healthy, which is the annuitants' table "
    "from age 71 but not before"
)


def is_soa_name(name: str, column: str) -> bool:
    """As against a number, a file's name, or a name whose sex nothing tells."""
    stem = name.partition("#")[0]
    is_file = PurePath(stem).suffix.lower() in (*SUFFIXES, ".xml")
    has_sex = column in SEX_WORDS or len(_words(name) & {*SEX_WORDS}) == 1
    return has_sex and not is_file and not stem.isdecimal()


def table_named(name: str, sex: str) -> str:
    """What a plan would write by number, such as `3400` or `3123#healthy annuitant`.

    `sex` is male or female, unless the name has its own. Raises ValueError with what was expected.
    """
    words = _words(name)
    if len(own := words & {*SEX_WORDS}) == 1:
        [sex] = own
    if found := _index().get(key := _key(words)):
        return TABLES[found][("male", "female").index(sex)]
    expected = "an SOA table's name or number, or a file's name in tables/"
    if near := nearest_names(name):
        expected += f"; the nearest are {', '.join(near)}"
    if {"rp", "2000"} <= key and key & {"white", "blue"} and "retiree" in key:
        expected += NO_ANNUITANTS
    raise ValueError(f"{expected}. `entryage tables` lists the names, and any other needs a file")


def tables_with(text: str) -> list[str]:
    """The names of those that have all of its words, or its number."""
    words = _words(text) - {*SEX_WORDS}
    key, is_scale = _key(words), "scale" in text.lower() or "improvement" in text.lower()

    def fits(name: str) -> bool:
        own = _words(name)
        numbers = {x.partition("#")[0] for x in TABLES[name]}
        is_other = any(word in words and own & others for word, others in PLAIN_UNLESS.items())
        is_other |= is_scale and not name.startswith(("Scale", "MP"))
        return not is_other and key <= own | _key(own) | numbers

    return list(filter(fits, TABLES))


def nearest_names(name: str) -> list[str]:
    known = sorted({word for each in TABLES for word in _words(each)})
    spelled = (get_close_matches(x[:40], known, 1, 0.75) for x in _words(name) if x.isalpha())
    words = _words(name).union(*spelled)
    key = _key(words) & {*known}

    def distance(own: Words) -> tuple[int, int, int]:
        is_other_family = not own & key & {"pub", "pri", "rp", "mp", "gam", "up"}
        apart = min((abs(x - y) for x in _years(own) for y in _years(words)), default=0)
        return len(key - own) + 2 * is_other_family, len(own - key), apart

    keys = sorted((own for own in _index() if own & key), key=distance)
    best = [own for own in keys if distance(own)[0] == distance(keys[0])[0]]
    return [_index()[own] for own in best[:MOST_NAMED]]


def _years(words: Words) -> list[int]:
    return [int(x) for x in words if x.isdecimal() and len(x) == 4]


def _words(name: str) -> Words:
    text = name.casefold().replace("_", " ")
    for pattern, plain in PHRASES.items():
        text = re.sub(pattern, plain, text)
    return frozenset(USUAL.get(x, x) for x in re.findall(r"[^\W\d]+|\d+", text)) - FILLER


def _key(words: Words) -> Words:
    """The same for every name of one table. A word that is not known stays, so that none fits."""
    own = {*words} - {*SEX_WORDS}
    if "pri" not in own:  # which has tables for retirees, and for them with survivors
        own = {{"annuitant": "retiree", "nondisabled": "healthy"}.get(x, x) for x in own}
    if "general" in own and own & {"retiree", "disabled", "survivor"}:
        own.discard("employee")  # reports call the class General Employees
    # Pub-2010 has one table for all survivors, and one for disabled teachers and general employees.
    if "survivor" in own:
        own -= {"general", "teachers", "safety"}
    if "disabled" in own and own & {"general", "teachers"}:
        own = own - {"general", "teachers"} | {"nonsafety"}
    if own == {"1994", "gam", "basic"}:
        own = {"up", "1994"}
    own -= {word for word, others in IMPLIED_BY.items() if own & others}
    return frozenset(own - {word for word, others in PLAIN_UNLESS.items() if not own & others})


@cache
def _index() -> dict[Words, str]:
    return {_key(_words(name)): name for name in TABLES}
