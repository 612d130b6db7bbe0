"""The kinds of value that a health program's sections share."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from entryage.plan.language.fields import OrRule, Rule
from entryage.plan.language.names import Reading
from entryage.plan.provisions.formulas import Age
from entryage.plan.types import Amount, CalendarYear, Multiple, Return, Share

IN_ORDER = AfterValidator(lambda table: dict(sorted(table.items())))
ByService = Annotated[dict[Age, Share], Field(min_length=1), IN_ORDER]
ByAge = Annotated[
    dict[Annotated[int, Field(ge=0, le=120)], Multiple], Field(min_length=1), IN_ORDER
]
Trend = Annotated[
    dict[CalendarYear, Annotated[Return, Field(gt=-0.5)]], Field(min_length=1), IN_ORDER
]


def _as_rule(value: object) -> object:
    """YAML's truths are rules too."""
    truths = {"true": "true", "yes": "true", "false": "false", "no": "false"}
    return truths.get(str(value).lower(), value) if isinstance(value, bool | str) else value


OnLeaving = Annotated[
    Rule,
    OrRule(None, "condition", Reading.CAREER),
    BeforeValidator(_as_rule),
]
EnrolledCondition = Annotated[Rule, OrRule(None, "condition", Reading.ENROLLMENT)]
EnrolledShare = Annotated[float | Rule, OrRule(Share, "number", Reading.ENROLLMENT, 0, 1)]
CoveredCondition = Annotated[Rule, OrRule(None, "condition", Reading.COVERAGE)]
CoveredShare = Annotated[float | Rule, OrRule(Share, "number", Reading.COVERAGE, 0, 1)]
CoveredAmount = Annotated[float | Rule, OrRule(Amount, "dollars", Reading.COVERAGE)]
Claims = Annotated[float | Rule, OrRule(Amount, "dollars", Reading.CLAIMS)]
