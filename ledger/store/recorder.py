"""Where the eventsourcing library meets the ledger's own transaction.

The library's recorders each open a transaction of their own. A commit here must take the write lock, read,
decide and append in one, so this recorder writes into the transaction that is already open.
"""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple
from uuid import UUID

from eventsourcing.persistence import AggregateRecorder, JSONTranscoder, Mapper, StoredEvent

from ledger.event import EVENTS, UPCASTS, Event, Heading
from ledger.refusal import Damaged
from ledger.store.database import Database
from ledger.store.seals import Seal, seal_after

# Every table feeds the same meters, so the card room is the one aggregate and its version is the log's position.
CARD_ROOM = "room"
COLUMNS = ("originator_id", "originator_version", "topic", "state")


class Placed(NamedTuple):
    """An event at its place in the log."""

    originator_id: str
    originator_version: int
    event: Event


def encode(event: Event) -> bytes:
    return event.__pydantic_serializer__.to_json(event, exclude_defaults=not event.SPELLED_OUT)


def decode(topic: str, state: bytes) -> Event:
    try:
        while topic in UPCASTS:
            topic, fields = UPCASTS[topic](json.loads(state))
            state = json.dumps(fields).encode()
        event: Event = EVENTS[topic].__pydantic_validator__.validate_json(state)
    except KeyError:
        raise Damaged(
            f"This version of Pitbook does not know the event {topic!r}. Upgrade Pitbook."
        ) from None
    except ValueError as error:
        raise Damaged(f"An event {topic!r} cannot be read: {' '.join(str(error).split())}") from error
    return event


class EventMapper(Mapper[str]):
    """Validates what it reads, and resolves topics only from Pitbook's own registry."""

    def __init__(self) -> None:
        super().__init__(JSONTranscoder())

    def to_stored_event(self, domain_event: Any) -> StoredEvent:
        originator, position, event = domain_event
        return StoredEvent(originator, position, event.TOPIC, encode(event))

    def to_domain_event(self, stored_event: StoredEvent) -> Placed:
        event = decode(stored_event.topic, stored_event.state)
        return Placed(str(stored_event.originator_id), stored_event.originator_version, event)


class SealingRecorder(AggregateRecorder):
    def __init__(self, db: Database) -> None:
        self.db = db
        # SQLite lets anyone put text in a column of bytes.
        state = "CAST(state AS BLOB)" if db.DIALECT == "sqlite" else "state"
        self.select = f"SELECT originator_id, originator_version, topic, {state} FROM stored_events"

    def insert_events(self, stored_events: Sequence[StoredEvent], **kwargs: Any) -> None:
        """Append whole entries, each with its seal. `after` is the seal at the head."""
        entries: list[list[tuple[str, bytes]]] = []
        rows, heading = [], Heading.TOPIC
        for stored in stored_events:
            if stored.topic == heading:
                entries.append([])
            entries[-1].append((stored.topic, stored.state))
            rows.append((stored.originator_id, stored.originator_version, stored.topic, stored.state))
        seals: list[Seal] = [kwargs["after"]]
        for entry in entries:
            seals.append(seal_after(seals[-1], entry))
        assert seals[-1].last_position == stored_events[-1].originator_version
        self.db.insert("stored_events", COLUMNS, rows)
        self.db.insert("seals", Seal._fields, seals[1:])

    def select_events(
        self,
        originator_id: UUID | str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> list[StoredEvent]:
        everything = 2**62
        rows = self.db.rows(
            f"{self.select} WHERE originator_id = ? AND originator_version > ? AND originator_version <= ? "
            f"ORDER BY originator_version {'DESC' if desc else 'ASC'} LIMIT ?",
            (
                originator_id,
                gt or 0,
                everything if lte is None else lte,
                everything if limit is None else limit,
            ),
        )
        return [StoredEvent(*row) for row in rows]
