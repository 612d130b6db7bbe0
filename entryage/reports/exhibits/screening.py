"""How far the census can be relied on."""

from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Table, Text, line
from entryage.reports.figures import count, percent

QUESTIONS = {
    "vanished": "Gone, with no reason given",
    "status": "An unusual change of status",
    "birth_date": "A changed birth date",
    "sex": "A changed sex",
    "tier": "A changed tier",
    "service": "Service that moved by other than a year",
    "pay": "A jump or fall in pay",
    "benefit": "A jump or fall in a pension",
    "balance": "A jump or fall in an account",
    "new_pension": "A new pension that is out of line",
    "amount": "Pay or a pension that is too small",
    "two_records": "One person with two records",
    "century": "A birth date whose century is unclear",
}


@exhibit("Questions about the census")
def data_questions(data: ReportData) -> Blocks:
    quality, rows = data.rows("data_quality").one(), data.rows("screening_schedule")
    if quality["records"] is None:  # the results are older than screening
        return
    if data.has_last_years_census:
        return
    against = " against the last" * bool(data.prior.rows("valuations"))
    yield Text(
        f"The census was screened{against}. Of {quality['records']:,} records, "
        f"{quality['in_doubt']:,} ({percent(quality['share_in_doubt'])}) have an open question or "
        f"a filled value. The plan allows {words.rate(quality['max_in_doubt'])}. A record in "
        "question is valued as it stands."
    )
    asked = (
        line(words.title(x["subject"], QUESTIONS), count(x["records"]), count(x["confirmed"]))
        for x in rows.where(kind="question")
    )
    yield Table.of(["Question", "Records", "Confirmed by the plan"], asked)
    filled = (
        line(words.spelled_out(x["subject"]), words.sentences(x["rule"]), count(x["records"]))
        for x in rows.where(kind="filled")
    )
    yield Table.of(["Value filled", "From", "Records"], filled)
