"""A finding is a fact about a breach. It never stops the breach itself from being recorded."""

from ledger.event import Event


class FindingRaised(Event):
    TOPIC = "finding.raised.v1"

    finding: str
    kind: str
    rule: str
    detail: str
    round: str | None = None
    table: str | None = None
    seat: int | None = None
    jackpot: str | None = None
