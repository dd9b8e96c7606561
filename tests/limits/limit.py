"""A stated limit, and how an input of a given size is tried against it."""

import re
import sqlite3
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from projections.projector import catch_up
from tests.limits.capped import capped
from tests.room import Room
from tests.tables.pit import WIRED

LEDGER = "ledger.db"
TO_REFUSE = {"seconds": 10, "megabytes": 250}
TO_ACCEPT = {"seconds": 120, "megabytes": 500}


@dataclass(frozen=True)
class Limit:
    name: str
    most: int
    given: Callable  # writes an input of a size, and gives the command line's arguments
    refusal: str  # a pattern
    far: int | None = None  # a size far past it, where that can be built
    far_refusal: str = "limit"
    heavy: bool = False  # an input at the limit takes too long for the tests
    slow: bool = False  # and so does one past it
    otherwise: str | None = None  # where no sound input is as large as the limit, why one of that size fails

    def attempt(self, size):
        """On a new ledger in the current folder."""
        new_ledger()
        arguments = self.given(size)
        if arguments[0] != "verify" and "preview" not in arguments and "--db" not in arguments:
            arguments += ["--db", LEDGER]
        return capped(*arguments, **self.caps(size))

    def caps(self, size):
        return TO_ACCEPT if size <= self.most else TO_REFUSE

    def held(self, size, ran):
        """Whether that is how an input of the size must fare."""
        if size > self.most:
            cause = self.far_refusal if size == self.far else self.refusal
        elif not (cause := self.otherwise):
            return ran.status == 0
        return ran.status in (1, 2) and bool(re.search(cause, ran.said))


def new_ledger():
    for file in Path().glob(f"{LEDGER}*"):
        file.unlink()
    with closing(sqlite3.connect(LEDGER)) as copy:
        _set_up().ledger.db.connection.backup(copy)


@cache
def _set_up():
    room = Room(":memory:", WIRED)
    room.do("escrow open", bank="Cascade Bank", number="4401234", balance="60000", since="2026-03-01")
    catch_up(room.ledger)
    return room


def written(name, *parts):
    with Path(name).open("w") as file:
        for part in parts:
            file.writelines([part] if isinstance(part, str) else part)
    return name


def blanks(count, character=" "):
    """In pieces, so that a large file is never in the memory that a child inherits."""
    whole, rest = divmod(count, 100_000)
    return [*[character * 100_000] * whole, character * rest]
