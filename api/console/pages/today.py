"""Today: whatever must stop a game, then the meters, then what is waiting."""

from flask import g, redirect, request
from flask.typing import ResponseReturnValue

from api.console import links, session
from api.console.page import errand, moved_on, page, show, visiting
from api.console.visit import Line, Visit, day_asked
from api.office.callers import Caller
from ledger.refusal import NotFound, Refusal
from api.console.agenda import agenda
from api.console.pages.jackpots import meters_of
from ledger.escrow.cover import cover
from projections.escrow.standing import outlook
from projections.findings.waiting import open_findings

MOST_COUNTED = 100


@page("/")
def today(visit: Visit) -> ResponseReturnValue:
    meters = meters_of(visit)
    stopped: dict[tuple[str, str, str], list[str]] = {}
    for meter in meters:
        for stop in meter.stops:
            stopped.setdefault(stop, []).append(meter.setup.name)
    return show(
        "today",
        meters=meters,
        stopped=stopped,
        cover=cover(visit.reading.books),
        outlook=outlook(visit.reading),
        tasks=agenda(visit),
        findings=open_findings(visit.reading, MOST_COUNTED),
        most_counted=MOST_COUNTED,
        tables=visit.lines("table-status"),
        days={str(line["day"]): line for line in visit.lines("days", visit.ago(1))},
    )
