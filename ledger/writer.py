"""The one way into the ledger: one writer at a time, many commands to a commit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Self

from ledger.books import Books, folds, shape
from ledger.command import Command
from ledger.desk import Desk, Receipt
from ledger.event import Entry
from ledger.refusal import Conflict, Damaged
from ledger.store import schema
from ledger.store.bookmarks import bookmark, move_bookmark
from ledger.store.database import Database, connect
from ledger.store.encoding import encode
from ledger.store.log import Log
from ledger.store.seals import Seal, seal_after
from ledger.store.texts import KeptText

BOOKS = "books"

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


class Commit:
    """Commands decided under the write lock. None of them counts until the `with` block has ended."""

    def __init__(self, log: Log, books: Books, head: Seal, clock: Clock, *, rehearsal: bool = False) -> None:
        self.books = books
        self.head = head
        self.entries: list[Entry] = []
        self._log = log
        self._clock = clock
        self._rehearsal = rehearsal
        self._desks: list[Desk] = []

    @property
    def decided(self) -> int:
        """The seal of the last entry so far, written or not."""
        return self.head.number + len(self.entries)

    def execute(self, command: Command, actor: str) -> Receipt:
        """Decide one command. If it is refused it leaves nothing, and the commit can go on."""
        seal = self.decided + 1
        try:
            desk = Desk(
                command, actor, self.books, seal, self._clock(), self._entry, self._last_seal, self._rehearsal
            )
            command.decide(desk)
        except BaseException:
            self.books.undo()
            raise
        self.books.keep()
        receipt = desk.finish()
        if receipt.entry:
            self.entries.append(receipt.entry)
            if desk.texts or desk.statements:
                self._desks.append(desk)
        return receipt

    def answer_to(self, key: str, digest: str) -> str | None:
        """The answer that an idempotency key got the first time, if it has been seen."""
        first = self._log.db.row("SELECT digest, answer FROM requests WHERE key = ?", [key])
        if first and first[0] != digest:
            raise Conflict("This idempotency key was first used for another request. Use a new key.")
        return first[1] if first else None

    def remember(self, key: str, digest: str, answer: str) -> None:
        self._log.db.execute(
            "INSERT INTO requests (key, digest, answer) VALUES (?, ?, ?)", (key, digest, answer)
        )

    def write(self) -> None:
        if not self.entries:
            return
        db = self._log.db
        head = self._log.append(self.entries, self.head)
        if texts := [text for desk in self._desks for text in desk.texts]:
            db.insert("texts", KeptText._fields, texts)
        for sql, values in (statement for desk in self._desks for statement in desk.statements):
            db.execute(sql, values)
        self.books.save()
        move_bookmark(db, BOOKS, shape(), head.number)
        self.head = head

    def unburden(self) -> None:
        """Write the entries so far, still uncommitted, so that a long file need not be held in memory.

        A rehearsal only forgets them, so its later commands must read none of them back.
        """
        if self._rehearsal:
            self.head = self.head._replace(number=self.decided)
        else:
            self.write()
        self.entries, self._desks = [], []

    def _entry(self, seal: int) -> Entry:
        unwritten = seal - self.head.number - 1
        return self.entries[unwritten] if 0 <= unwritten < len(self.entries) else self._log.entry(seal)

    def _last_seal(self) -> Seal:
        seal = self.head
        for entry in self.entries:
            events = entry.heading, *entry.events
            seal = seal_after(seal, [line for each in events for line in (each.TOPIC.encode(), encode(each))])
        return seal


class Ledger:
    """An open ledger. Use one in each thread."""

    def __init__(self, db: Database, clock: Clock = system_clock) -> None:
        self.db = db
        self.log = Log(db)
        self.clock = clock
        self._kept: tuple[Seal, Books] | None = None

    @classmethod
    def open(cls, address: str, *, create: bool = False, clock: Clock = system_clock) -> Self:
        """`address` is the path of a SQLite file or a postgresql:// URL."""
        db = connect(address)
        try:
            schema.prepare(db, create=create)
        except BaseException:
            db.close()
            raise
        return cls(db, clock)

    def execute(self, command: Command, actor: str) -> Receipt:
        """Record one command, durably."""
        with self.commit() as commit:
            return commit.execute(command, actor)

    def rehearse(self, command: Command, actor: str) -> Receipt:
        """Say what a command would do, and record nothing."""
        with self.reading() as books:
            return Commit(self.log, books, self.log.head(), self.clock, rehearsal=True).execute(
                command, actor
            )

    @contextmanager
    def commit(self) -> Iterator[Commit]:
        kept, self._kept = self._kept, None  # after any failure, trust only the database
        with self.db.writing():
            head = self.log.head()
            commit = Commit(
                self.log, kept[1] if kept and kept[0] == head else self._books(head), head, self.clock
            )
            yield commit
            commit.write()
        self._kept = commit.head, commit.books

    @contextmanager
    def reading(self) -> Iterator[Books]:
        """The books as they stand, in one unchanging view of the ledger."""
        if bookmark(self.db, BOOKS, shape()) is None:
            with self.commit():
                pass
        with self.db.reading():
            yield Books(self.db)

    def close(self) -> None:
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _books(self, head: Seal) -> Books:
        folded = bookmark(self.db, BOOKS, shape())
        if folded is None:
            self.db.execute("DELETE FROM snapshots")
            books = Books(self.db)
            for entry in self.log.entries(topics=folds.topics()):
                books.take(entry)
            books.save()
            move_bookmark(self.db, BOOKS, shape(), head.number)
        elif folded != head.number:
            raise Damaged(
                f"The books stand at seal {folded}, but the last seal is {head.number}. Run `pitbook verify`."
            )
        return Books(self.db)
