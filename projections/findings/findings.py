"""Every finding."""

from collections.abc import Iterable

from ledger.event import Heading
from ledger.findings.events import FindingRaised
from ledger.store.database import Row
from projections.reporting.columns import Column, Kind
from projections.reporting.report import Query, Reading, report
from projections.tables import Rows, Table, projects

FINDINGS = Table(
    "findings",
    key=3,
    day=str,
    seal=int,
    line=int,
    finding=str,
    round=str,
    table_name=str,
    seat=int,
    jackpot=str,
    kind=str,
    rule=str,
    detail=str,
)


@projects(FindingRaised)
def _raised(rows: Rows, event: FindingRaised, heading: Heading) -> None:
    place = event.round, event.table, event.seat, event.jackpot
    key = rows.day, heading.seal, rows.line(FINDINGS)
    rows.add(FINDINGS, *key, event.finding, *place, event.kind, event.rule, event.detail)


@report(
    "findings",
    "Findings",
    Column("finding"),
    Column("day", Kind.DAY),
    Column("round"),
    Column("table", detail=True),
    Column("seat", Kind.NUMBER, detail=True),
    Column("jackpot", detail=True),
    Column("kind"),
    Column("rule"),
    Column("detail"),
    Column("seal", Kind.SEAL, detail=True),
)
def findings(reading: Reading, query: Query) -> Iterable[Row]:
    """What happened and should not have, each with the rule that it breaks."""
    narrowed, values = query.narrowed(kind="kind", table="table_name", round="round", jackpot="jackpot")
    return reading.db.stream(
        f"SELECT finding, day, round, table_name, seat, jackpot, kind, rule, detail, seal FROM {FINDINGS} "
        f"WHERE day BETWEEN ? AND ?{narrowed} ORDER BY day, seal, line",
        [*query.days, *values],
    )
