"""The log of sealed entries. Whatever reads entries from it has their seals checked on the way."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from eventsourcing.persistence import EventStore

from ledger import catalog
from ledger.event import UPCASTS, Entry, Heading
from ledger.refusal import NotFound
from ledger.store.database import Database
from ledger.store.recorder import CARD_ROOM, EventMapper, Placed, SealingRecorder, decode
from ledger.store.seals import GENESIS, BrokenSeal, Seal, StoredRow, seal_after

_SEALS = "SELECT number, last_position, digest FROM seals"
_SEALS_A_PAGE = 250
_LARGEST_NUMBER = 2**62


class Sealed(NamedTuple):
    """An entry as it is stored, found to match its seal."""

    seal: Seal
    rows: Sequence[StoredRow]

    def entry(self, topics: Container[str] | None = None) -> Entry:
        """Decode it; given `topics`, only those events, which is quicker."""
        heading = decode(*self.rows[0][2:])
        assert isinstance(heading, Heading)
        return Entry(
            heading,
            [
                decode(topic, state)
                for _, _, topic, state in self.rows[1:]
                if topics is None or topic in topics or topic in UPCASTS
            ],
        )


class Log:
    def __init__(self, db: Database) -> None:
        catalog.load()
        self.db = db
        self._recorder = SealingRecorder(db)
        self._store = EventStore(EventMapper(), self._recorder)

    def head(self) -> Seal:
        row = self.db.row(f"{_SEALS} ORDER BY number DESC LIMIT 1")
        return Seal(*row) if row else GENESIS

    def seal(self, number: int) -> Seal:
        if number == 0:
            return GENESIS
        row = self.db.row(f"{_SEALS} WHERE number = ?", [number]) if 0 < number < _LARGEST_NUMBER else None
        if row is None:
            raise NotFound(f"The ledger has no seal {number}.", field="seal")
        return Seal(*row)

    def append(self, entries: Sequence[Entry], after: Seal) -> None:
        """Store and seal entries. The caller holds the write lock, and commits."""
        events = (event for entry in entries for event in (entry.heading, *entry.events))
        placed = [Placed(CARD_ROOM, *each) for each in enumerate(events, after.last_position + 1)]
        self._store.put(placed, after=after)

    def events(self, after_position: int, limit: int) -> list[Placed]:
        """A page of single events, from any position."""
        found = self._store.get(CARD_ROOM, gt=min(after_position, _LARGEST_NUMBER), limit=limit)
        return [each for each in found if isinstance(each, Placed)]

    def entry(self, number: int) -> Entry:
        for sealed in self.sealed(self.seal(number).number - 1, number):
            return sealed.entry()
        raise BrokenSeal(number, "it is missing")

    def entries(
        self, after: int = 0, through: int | None = None, topics: Container[str] | None = None
    ) -> Iterator[Entry]:
        return (sealed.entry(topics) for sealed in self.sealed(after, through))

    def sealed(self, after: int = 0, through: int | None = None) -> Iterator[Sealed]:
        """Entries by seal number, in constant memory. Raises BrokenSeal at the first that was tampered with."""
        previous = self.seal(after)
        last = _LARGEST_NUMBER if through is None else through
        page = f"{_SEALS} WHERE number > ? AND number <= ? ORDER BY number LIMIT {_SEALS_A_PAGE}"
        while seals := self.db.rows(page, (previous.number, last)):
            start = previous.last_position
            rows = self.stored(start, max(last_position for _, last_position, _ in seals))
            for seal in seals:
                own = rows[previous.last_position - start : seal[1] - start]
                previous = _checked(Seal(*seal), previous, own)
                yield Sealed(previous, own)

    def stored(self, after_position: int, through_position: int = _LARGEST_NUMBER) -> list[StoredRow]:
        """Rows as they lie, unchecked."""
        return self.db.rows(
            f"{self._recorder.select} WHERE originator_version > ? AND originator_version <= ? "
            "ORDER BY originator_version",
            (after_position, through_position),
        )


def _checked(seal: Seal, previous: Seal, rows: Sequence[StoredRow]) -> Seal:
    number = previous.number + 1
    if seal.number != number:
        raise BrokenSeal(number, "it is missing", [row for row in rows if row[1] <= rows[0][1] + 2])
    # Positions are unique and in order, so the count and the last one show that none is missing.
    if (
        not rows
        or len(rows) != seal.last_position - previous.last_position
        or rows[-1][1] != seal.last_position
    ):
        own = [row for row in rows if row[1] <= seal.last_position]
        raise BrokenSeal(number, "one or more of its events are missing", own)
    if seal_after(previous, [row[2:] for row in rows if row[0] == CARD_ROOM]) != seal:
        raise BrokenSeal(number, "its events are not the ones that were sealed", rows)
    return seal
