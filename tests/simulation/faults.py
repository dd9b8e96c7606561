"""The faults, and the trap that springs one at a chosen point of a transaction. The trap is set in a child."""

import os
import resource
import signal
import socket
import threading
from contextlib import contextmanager
from typing import NamedTuple

from ledger.store.database import Database, Lock
from ledger.store.postgres import PostgreSQL

KILLED_BEFORE = "killed before a commit"
KILLED_DURING = "killed during a commit"
KILLED_AFTER = "killed just after a commit"
KILLED_PROJECTING = "killed while projecting"
TORN_WRITE = "killed part way through a write"
FULL_DISK = "full disk"
ANSWER_LOST = "connection lost just after a commit"
STOPPED_BEFORE = "PostgreSQL restarted before a commit"
STOPPED_AFTER = "PostgreSQL restarted just after a commit"

_KILLS = [KILLED_BEFORE, KILLED_DURING, KILLED_AFTER, KILLED_PROJECTING]
ON_SQLITE = [*_KILLS, TORN_WRITE, FULL_DISK]
ON_POSTGRESQL = [*_KILLS, ANSWER_LOST, ANSWER_LOST, STOPPED_BEFORE, STOPPED_AFTER]
if hasattr(resource, "prlimit"):  # Linux
    ON_POSTGRESQL.append(FULL_DISK)

FATAL = {*_KILLS, TORN_WRITE}
OUTAGES = {STOPPED_BEFORE, STOPPED_AFTER, FULL_DISK}  # PostgreSQL restarts when it cannot write its log
RACES = {
    KILLED_DURING,
    KILLED_PROJECTING,
    FULL_DISK,
}  # the seed does not decide what is committed or answered

_SMALLEST_COMMIT_BYTES = 3 * 4096  # a page each of events, seals and bookmarks


class Fault(NamedTuple):
    kind: str
    point: float  # from 0 to 1: which statement, how many bytes fit, or how long into the commit


class Trap:
    """It stands between Pitbook and its database driver, and changes no statement and no answer."""

    def __init__(self, sprung, postgres, proxy):
        self.fault = None
        self.commits_spared = 0
        self.open = threading.Event()  # while it is clear, writes queue up to share a commit
        self.open.set()
        self._sprung, self._postgres, self._proxy = sprung, postgres, proxy
        self._here = threading.local()
        Database.writing = self._around_transaction(Database.writing)
        Database.execute = self._around_statement(Database.execute)
        PostgreSQL.insert = self._around_statement(PostgreSQL.insert)

    def set(self, fault, commits_spared=0):
        """From the main thread. With no fault, it also makes room on the disk."""
        self.fault, self.commits_spared = fault, commits_spared
        torn = fault and fault.kind == TORN_WRITE
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if torn else signal.SIG_IGN)
        _limit_files(resource.RLIM_INFINITY)

    def _around_transaction(self, writing):
        @contextmanager
        def watched(db, *locks):
            projecting = locks == (Lock.PROJECTIONS,)
            if not projecting:
                self.open.wait()
                self.commits_spared -= 1
            fault = self.fault
            if not fault or self.commits_spared >= 0 or projecting != (fault.kind == KILLED_PROJECTING):
                fault = None
            elif fault.kind in (FULL_DISK, TORN_WRITE) and not self._postgres:
                db.rows("PRAGMA wal_checkpoint(TRUNCATE)")  # so that the commit is written from byte 0
            try:
                with writing(db, *locks):
                    self._here.fault, self._here.statements = fault, 0
                    yield
            finally:
                self._here.fault = None

        return watched

    def _around_statement(self, run):
        def watched(db, sql, *values):
            if fault := getattr(self._here, "fault", None):
                self._here.statements += 1
                early = fault.kind in (KILLED_BEFORE, KILLED_PROJECTING, STOPPED_BEFORE)
                if sql == "COMMIT" or (early and self._here.statements > fault.point * 8):
                    self.fault = self._here.fault = None
                    with self._springing(fault, db):
                        return run(db, sql, *values)
            return run(db, sql, *values)

        return watched

    @contextmanager
    def _springing(self, fault, db):
        kind, point = fault
        self._sprung.value = True
        if kind in (KILLED_BEFORE, KILLED_PROJECTING):
            _die()
        elif kind == KILLED_DURING:
            threading.Timer(point / 1000, _die).start()
        elif kind == STOPPED_BEFORE:
            self._postgres.stop()
        elif kind == ANSWER_LOST:
            with socket.socket(fileno=os.dup(db.connection.fileno())) as own:
                self._proxy.doomed = own.getsockname()[1]
        elif kind == FULL_DISK and self._postgres:
            _leave_no_room(db.connection.info.backend_pid, self._postgres.folder.stat())
        elif kind in (FULL_DISK, TORN_WRITE):
            _limit_files(200 + int(point * (_SMALLEST_COMMIT_BYTES - 200)))
        yield
        if kind in (KILLED_DURING, KILLED_AFTER):
            _die()
        elif kind == STOPPED_AFTER:
            self._postgres.stop()
        elif kind in (FULL_DISK, TORN_WRITE):  # the commit had nothing to write
            self._sprung.value = False


def _limit_files(size):
    """The kernel cuts short a write that passes this many bytes of any file, and fails the next."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def _die():
    os.kill(os.getpid(), signal.SIGKILL)


def _leave_no_room(backend, owner):
    """For the server process of this connection. Only its own user may set its limits."""
    if child := os.fork():
        assert os.waitpid(child, 0)[1] == 0
        return
    try:
        os.setgid(owner.st_gid)
        os.setuid(owner.st_uid)
        resource.prlimit(backend, resource.RLIMIT_FSIZE, (0, 0))
        os._exit(0)
    finally:
        os._exit(1)
