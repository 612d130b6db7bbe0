"""Scales that a title, header or footnote states, in the many ways that reports spell them."""

import re

ALONE = r"(?<![\d,.])"  # so that the 000 of 2000 or of 25,000 is no scale
END = r"(?![,.]?\d)"
DOLLARS = r"(?:\$|\busd|\bdollars?)"
PER = r"\bper|\bout of|\bin(?: each| every)?|\bfor (?:each|every)"
TIMES = r"(?:(?<![a-pr-z])x|[×*]|\btimes|\bmultiplied by|\bdivided by|[/÷])"


def _large(word: str, zeros: str, letters: str) -> str:
    """Of amounts: `in thousands`, `$000s`, `(000 omitted)`, `x $1,000`, `$K`."""
    return "|".join(
        (
            rf"(?<!per )\b{word}s\b",
            rf"(?:\bin|{DOLLARS}|\() ?{word}\b(?! [a-z])|(?<!\d )\b{word} (?:of )?{DOLLARS}",
            rf"{ALONE}{zeros}{END}|{ALONE}1,?{zeros}'?s\b",
            rf"(?:\bin|\bunits of|{TIMES}) ?\$?1,?{zeros}{END}|\(\$? ?1,?{zeros}\)",
            rf"(?:{DOLLARS}|\bin) ?(?:{letters})\b|(?<![\w.])(?:{letters}) ?(?:\$(?! ?\d)|usd\b)",
        )
    )


def _small(number: str, words: str) -> str:
    """Of rates: `per 1,000`, `1000qx`, `q x 1000`."""
    return "|".join(
        (
            rf"(?:{PER}|{TIMES}) ?{number}{END}(?! ?%)",
            rf"\bper ?(?:{words})\b(?! thousand)",
            rf"{ALONE}{number} ?[x×*·]? ?q",
        )
    )


OF_AMOUNTS = {
    "thousands": _large("thousand", "000", "k|thous?|thsd?")
    + r"|(?<!\d)(?<!\d )\(k\)|\bthous\b|(?<=[a-z]) k$",
    "millions": _large("million", "000,?000", "m|mm|mn|mil|mill|mln") + r"|\((?:mm|mn|mil)\)",
    "billions": _large("billion", "000,?000,?000", "b|bn|bil") + r"|\(bn\)",
    "cents": r"\bin cents\b|\(cents\)|¢|\bimplied decimals?\b|\bv99\b|\)v99",
}
OF_RATES = {
    "percent": r"%|\bper ?cent(?:age)?s?\b|\bpct\b|" + _small("100", "hundred"),
    "per_thousand": "‰|" + _small("1[, ]?000", "thousand|mille?|k"),
    "per_ten_thousand": r"‱|\bbps?\b|\bbasis points?\b|" + _small("10[, ]?000", "ten thousand|10k"),
    "per_hundred_thousand": _small("100[, ]?000", "hundred thousand|100k"),
    "per_million": _small("1[, ]?000[, ]?000", "million"),
}


def scales_in(text: str, *, of_amounts: bool) -> list[str]:
    """The units that it states, for dollars and counts or else for rates."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text)
    plain = " ".join(spaced.lower().replace("’", "'").split())
    plain = re.sub(r"(?<=\d) (?=000(?!\d))", ",", plain)
    spellings = OF_AMOUNTS if of_amounts else OF_RATES
    return [unit for unit, pattern in spellings.items() if re.search(pattern, plain)]
