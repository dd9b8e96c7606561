"""The card room itself: its tables, its set-up and the history of that, and its users and devices."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from flask.typing import ResponseReturnValue

from api.console.navigation import KEEPERS
from api.console.page import page, show
from api.console.steps import on_line
from api.console.visit import Visit
from ledger.house.changes import changes, settings
from ledger.house.setup import (
    HouseConfigured,
    HouseHistory,
    JackpotConfigured,
    JackpotHistory,
    TableConfigured,
    TableHistory,
)


class Change(NamedTuple):
    effective_at: datetime | None
    lines: list[str]


@page("/tables")
def tables(visit: Visit) -> ResponseReturnValue:
    return show(
        "tables", standing=visit.lines("table-status"), setups={each.name: each for each in visit.tables}
    )


@page("/set-up")
def set_up(visit: Visit) -> ResponseReturnValue:
    books = visit.reading.books
    found = list(_changes("house", books.one(HouseHistory).versions))
    for jackpot in books.all(JackpotHistory).values():
        found += _changes(f"jackpots.{jackpot.versions[0].jackpot}", jackpot.versions)
    for table in books.all(TableHistory).values():
        found += _changes(f"tables.{table.versions[0].table}", table.versions)
    history: dict[datetime | None, list[str]] = {}
    for at, lines in sorted(found, key=lambda each: (each.effective_at is not None, each.effective_at)):
        history.setdefault(at, []).extend(lines)
    return show("set_up", history=list(history.items())[::-1], settings=settings)


@page("/staff", KEEPERS)
def staff(visit: Visit) -> ResponseReturnValue:
    return show("staff", members=visit.lines("staff"), on_line=on_line)


def _changes(
    path: str, versions: Sequence[HouseConfigured | JackpotConfigured | TableConfigured]
) -> Iterator[Change]:
    before = None
    for version in versions:
        yield Change(version.effective_at, changes(path, before, version.setup))
        before = version.setup
