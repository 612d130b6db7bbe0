"""The health coverage and carriers that people may have, where a table counts them that way."""

import polars as pl

from entryage.plan.census_columns import COVERAGES
from entryage.plan.health.premiums import Carrier
from entryage.synthesis.published.source import PublishedTables


def coverages(source: PublishedTables, status: str) -> list[str]:
    """Dependents are covered only as far as a table tells them apart from `single`."""
    splits = source.splits("health_coverage", status)
    found = {"single", *(x for codes in splits if "single" not in codes for x in codes)}
    if any("single" in codes for codes in splits):
        found.add("none")
    return [x for x in (COVERAGES[:2] if status == "beneficiary" else COVERAGES) if x in found]


def carriers(source: PublishedTables, status: str) -> dict[str, float]:
    """With the share who are assumed to choose each."""
    return {name: carrier.elected for name, carrier in _offered(source, status)}


def can_be(source: PublishedTables, status: str) -> pl.Expr:
    """Those with no coverage have no carrier, and the others have one that serves their class."""
    if not source.goes_by("health_carrier", status):
        return pl.lit(True)
    served = (
        (pl.col("health_carrier") == name)
        & (pl.col("job_class").is_in(own.job_classes) if own.job_classes else pl.lit(True))
        for name, own in _offered(source, status)
    )
    has_none = pl.col("health_coverage") == "none"
    return (
        pl.when(has_none).then(pl.col("health_carrier") == "").otherwise(pl.any_horizontal(served))
    )


def _offered(source: PublishedTables, status: str) -> list[tuple[str, Carrier]]:
    """Those of the benefits that the tables are about, so that nobody is given a dental carrier
    in place of a medical one."""
    named = {x for codes in source.splits("health_carrier", status) for x in codes}
    offers = (x.carriers for x in source.basis.health.premiums.values())
    return [each for own in offers if named & own.keys() for each in own.items()]
