"""The findings that nobody has closed, newest first."""

from typing import Any

from projections.findings.findings import FINDINGS, FOLLOW_UPS
from projections.reporting.report import Reading

_NAMES = (
    "finding",
    "day",
    "round",
    "table",
    "jackpot",
    "kind",
    "rule",
    "status",
    "assignee",
    "detail",
    "seal",
)


def open_findings(reading: Reading, most: int) -> list[dict[str, Any]]:
    """By the columns of the findings report."""
    rows = reading.db.rows(
        "SELECT finding, day, round, table_name, jackpot, kind, rule, COALESCE(status, 'open'), assignee, detail, "
        f"seal FROM {FINDINGS} LEFT JOIN {FOLLOW_UPS} USING (finding) WHERE COALESCE(status, '') <> 'closed' "
        "ORDER BY day DESC, seal DESC, line DESC LIMIT ?",
        [most],
    )
    return [dict(zip(_NAMES, row, strict=True)) for row in rows]
