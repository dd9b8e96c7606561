"""Checking a ledger: every seal, every kept text, and that all that is derived equals the events."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from ledger import books
from ledger.event import Entry
from ledger.refusal import Damaged
from ledger.rounds.events import RoundFile
from ledger.store.bookmarks import bookmark
from ledger.store.database import Database, connect
from ledger.store.seals import BrokenSeal, Seal
from ledger.store.texts import reference
from ledger.writer import BOOKS, Ledger
from projections import projector
from projections.tables import TABLES

_CURE = "Run `pitbook rebuild`."


class Problem(NamedTuple):
    detail: str
    seal: int | None = None
    round: str | None = None


@dataclass
class Verdict:
    head: Seal
    problems: list[Problem] = field(default_factory=list)  # the earliest first

    @property
    def ok(self) -> bool:
        return not self.problems


def verify(ledger: Ledger, progress: projector.Progress | None = None) -> Verdict:
    """Reads only. The events are folded and projected again in a scratch file, and the two are compared."""
    db = ledger.db
    with db.reading(), TemporaryDirectory() as folder, connect(str(Path(folder, "scratch.db"))) as scratch:
        verdict = Verdict(ledger.log.head())
        projected = projector.position(db)
        folded = bookmark(db, BOOKS, books.shape())
        scratch.create()
        try:
            with scratch.writing():
                scratch.execute(
                    "CREATE TABLE snapshots (kind, key, state, PRIMARY KEY (kind, key)) WITHOUT ROWID"
                )
                projector.derive(scratch, _entries(ledger, verdict.head), projected or 0, progress)
        except BrokenSeal as broken:
            verdict.problems.append(Problem(str(broken), broken.number, broken.round))
            return verdict
        except Damaged as damage:
            verdict.problems.append(Problem(str(damage)))
            return verdict
        if (furthest := max(projected or 0, folded or 0)) > verdict.head.number:
            detail = f"The log ends at seal {verdict.head.number}, but once reached {furthest}: its tail is cut off."
            verdict.problems.append(Problem(detail, verdict.head.number + 1))
        verdict.problems += _changed_texts(db)
        if folded is not None:
            verdict.problems += _difference(db, scratch, "snapshots", ["kind", "key", "state"], 2)
        for table in TABLES.values() if projected is not None else ():
            verdict.problems += _difference(db, scratch, table.name, table.columns, len(table.key))
    verdict.problems.sort(key=lambda problem: (problem.seal is None, problem.seal, problem.round is None))
    return verdict


def _entries(ledger: Ledger, head: Seal) -> Iterator[Entry]:
    yield from ledger.log.entries(topics=projector.wanted_topics())
    if unsealed := ledger.log.stored(head.last_position, head.last_position + 3):
        raise BrokenSeal(head.number + 1, "it is missing", unsealed)
    first, last = (
        ledger.db.value(f"SELECT {end}(originator_version) FROM stored_events") for end in ("MIN", "MAX")
    )
    if (first or 1, last or 0) != (1, head.last_position):
        raise Damaged(f"An event lies under no seal, at position {last if first == 1 else first}.")


def _changed_texts(db: Database) -> Iterator[Problem]:
    for ref, seal, salt, text in db.stream("SELECT ref, seal, salt, text FROM texts ORDER BY seal"):
        if reference(salt, text) != ref:
            yield Problem(f"A text kept with seal {seal} has been changed.", seal)
            return


def _difference(
    db: Database, scratch: Database, table: str, columns: Sequence[str], key: int
) -> list[Problem]:
    """The first row in which a derived table differs from what the events give."""
    if table not in db.tables():
        return [Problem(f"The table {table} is missing. {_CURE}")]
    asked = f"SELECT {', '.join(columns)} FROM {table} ORDER BY {', '.join(columns[:key])}"
    for found, expected in zip_longest(db.stream(asked), scratch.stream(asked)):
        if found == expected:
            continue
        if found and expected and found[:key] == expected[:key]:
            wrong = next(at for at in range(len(columns)) if found[at] != expected[at])
            row, fault = (
                expected,
                f"has {columns[wrong]} {found[wrong]!s:.200} where the events give {expected[wrong]!s:.200}",
            )
        elif expected and not db.row(
            f"SELECT 1 FROM {table} WHERE ({', '.join(columns[:key])}) = ({', '.join('?' * key)})",
            expected[:key],
        ):
            row, fault = expected, "is missing"
        else:
            row, fault = found, "has no event behind it"
        return [_problem(table, dict(zip(columns, row, strict=True)), row[:key], fault)]
    return []


def _problem(table: str, row: dict[str, Any], key: Sequence[object], fault: str) -> Problem:
    round = row["key"] if table == "snapshots" and row["kind"] == RoundFile.KIND else row.get("round")
    place = f"The row {', '.join(map(str, key))} of {table}{f' (round {round})' if round else ''}"
    seal = row.get("seal")
    return Problem(f"{place} {fault}. {_CURE}", seal if isinstance(seal, int) else None, round)
