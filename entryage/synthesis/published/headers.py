"""Which label or figure a column holds, from the words that reports put over it."""

from dataclasses import dataclass
from difflib import get_close_matches

from entryage.files.values.bands import unmarked
from entryage.files.values.cells import words_of
from entryage.synthesis.published.figures import FIGURES
from entryage.synthesis.published.labels import Labels

SAME = {
    "members": "number no count persons employees participants lives recipients",
    "average": "avg mean",
    "pay": "salary salaries compensation earnings",
    "benefit": "benefits pension pensions payments allowance",
    "account": "accounts",
    "sex": "gender",
    "form": "option",
}
WORDS = {other: word for word, others in SAME.items() for other in others.split()}
IDLE = {"annual", "yearly", "attained", "group", "current", "credited", "past", "of", "covered"}
PHRASES = {"payroll": "total pay", "total payroll": "total pay", "total members": "members"}
PHRASES |= {"years service": "service", "service years": "service"}
PHRASES |= {"coverage": "health coverage", "carrier": "health carrier"}


def _essence(header: str) -> frozenset[str]:
    words = " ".join(WORDS.get(x, x) for x in words_of(unmarked(header)) if x not in IDLE)
    return frozenset(PHRASES.get(words, words).split())


@dataclass(frozen=True)
class Headers:
    labels: Labels
    across: str | None

    @property
    def names(self) -> list[str]:
        """A grid's figures are named in its settings."""
        labels = [name for name in self.labels.names if name != self.across]
        return labels if self.across else [*labels, *FIGURES]

    def name_of(self, header: str) -> str | None:
        """A grid's corner may name both sides, as `Age/Service` does."""
        if self.is_across(header):
            return None
        known = {_essence(name): name for name in reversed(self.names)}
        exact = (name for name in self.names if words_of(name) == words_of(header))
        sides = header.replace("\\", "/").split("/") if self.across else [header]
        return next(exact, None) or next(
            filter(None, (known.get(_essence(x)) for x in sides if x)), None
        )

    def is_across(self, header: str) -> bool:
        return bool(self.across and header and self.labels.is_label(self.across, header))

    def known_in(self, cells: list[str]) -> int:
        return sum(bool(self.name_of(x) or self.is_across(x)) for x in cells if x)

    def nearest(self, header: str, cutoff: float = 0.6) -> str | None:
        return next(iter(get_close_matches(header.lower(), self.names, 1, cutoff)), None)
