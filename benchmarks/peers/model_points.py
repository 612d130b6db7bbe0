"""The census as the peers take it: whole ages and whole years of service."""

from datetime import date

import numpy as np
import polars as pl

from benchmarks.peers.exchange import Columns


def model_points(census: pl.DataFrame, valuation_date: date) -> tuple[Columns, Columns]:
    """Active members' careers, and retired members. `member` is the census's row."""
    born = pl.col("birth_date").dt
    months = (
        12 * (valuation_date.year - born.year())
        + (valuation_date.month - born.month())
        - (born.day() > valuation_date.day)
    )
    members = census.with_columns(
        member=pl.int_range(pl.len()),
        sex=(pl.col("sex") == "F").cast(pl.Int64),
        age=((months + 6) // 12).cast(pl.Int64),
    )
    active = members.filter(status="active")
    whole, fraction = pl.col("service").floor().cast(pl.Int64), pl.col("service") % 1
    # Every result is proportional to pay, so pay carries each career's weight in the blend.
    careers = pl.concat(
        active.filter(weight > 0).select(
            "member", "sex", "age", service=service, pay=weight * pl.col("annual_pay")
        )
        for service, weight in [(whole, 1 - fraction), (whole + 1, fraction)]
    )
    retired = members.filter(status="retired").select("member", "sex", "age", "annual_benefit")
    return _columns(careers.sort("member")), _columns(retired)


def _columns(frame: pl.DataFrame) -> Columns:
    return {column.name: np.asarray(column) for column in frame}
