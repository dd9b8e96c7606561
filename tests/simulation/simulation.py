"""Days of play, with every choice drawn from one seed: who sends what, in what order, and what goes wrong."""

import heapq
import json
from collections import Counter
from datetime import timedelta
from decimal import Decimal
from itertools import count
from random import Random

from tests.room import Room
from tests.server import bearer, device_token, user_token
from tests.simulation import faults
from tests.simulation.auditor import REPORTS, audit, read_log
from tests.simulation.processes import Host
from tests.simulation.script import HOUSE, OPENING, STAFF, TABLES, Script

_FAULTY_COMMITS = 0.4
_MAY_BE_REFUSED = {"jackpot take-reserve"}


class Simulation:
    def __init__(self, seed, folder, postgres=None, schema="simulation"):
        self.address = f"{postgres.url}?schema={schema}" if postgres else str(folder / "ledger.db")
        self.faults, self.mishaps = Counter(), Counter()  # of processes and databases; of messages
        self.sent = []
        self._random, self._folder = Random(seed), folder
        self._host = Host(self.address, postgres)
        self._script = Script(self._random, self._prizes_of)
        self._kinds, self._deck = faults.ON_POSTGRESQL if postgres else faults.ON_SQLITE, []
        self._post, self._order = [], count()  # a heap of (when it arrives, order, message, its sender)
        self._latest = OPENING

    def run(self, least_faults):
        """Whole days, until there have been so many faults. Gives what the auditor finds wrong."""
        self._least_faults = least_faults
        self._set_up()
        try:
            self._host.start()
            for self.days in count(1):
                senders, filed = self._script.day(self.days - 1)
                for sender in senders:
                    self._next_from(sender)
                self._deliver(OPENING + timedelta(days=self.days, hours=5))
                self._ingest(filed)
                if self.faults.total() >= least_faults:
                    break
            self._deliver(OPENING + timedelta(days=self.days + 30))
            self.reports = {name: self._report(name) for name in REPORTS}
        finally:
            self._host.stop()
        self.log = read_log(self.address)
        wrong = audit(self.log, self.sent, self.reports)
        return wrong + ["`pitbook verify` fails"] * (self._host.run("verify") != 0)

    def _set_up(self):
        room = Room(self.address, HOUSE, OPENING.strftime("%Y-%m-%d %H:%M"))
        with room.ledger:
            room.do(
                "escrow open", bank="Cascade Bank", number="4401234", balance="60000", since=OPENING.date()
            )
            self._tokens = {name: user_token(room, name, role) for name, role in STAFF.items()}
            self._tokens |= {table: device_token(room, table, table) for table in TABLES}
        self._host.move_clock_past(OPENING)

    def _next_from(self, sender):
        if message := next(sender, None):
            self.sent.append(message)
            late = message.command == "round" and self._random.random() < 0.2
            self.mishaps["late"] += late
            self._queue(message, sender, self._random.choice([90, 600, 100_000]) if late else 2)

    def _queue(self, message, sender, within_seconds):
        delay = timedelta(seconds=within_seconds * self._random.random())
        heapq.heappush(
            self._post, (max(message.at, self._host.now()) + delay, next(self._order), message, sender)
        )

    def _deliver(self, until):
        while self._post and self._post[0][0] < until:
            burst, size, first = [], self._random.randint(1, 6), self._post[0][0]
            while self._post and len(burst) < size and self._post[0][0] < first + timedelta(minutes=5):
                due, _, message, sender = heapq.heappop(self._post)
                self._host.move_clock_past(due)
                self.mishaps["duplicate"] += sender is None
                self.mishaps["reordered"] += bool(sender) and message.at < self._latest - timedelta(seconds=1)
                self._latest = max(self._latest, message.at)
                burst.append((message, sender))
            fresh = any(each.command not in _MAY_BE_REFUSED for each, _ in burst if not each.attempts)
            self._commit([message for message, _ in burst], self._draw(_FAULTY_COMMITS if fresh else 0))
            for message, sender in burst:
                if sender:
                    self._follow_up(message, sender)

    def _follow_up(self, message, sender):
        if message.status != "unanswered":
            if message.status == "acknowledged" and self._random.random() < 0.15:
                self._queue(message, None, self._random.choice([0, 60, 100_000]))
            self._next_from(sender)
        elif message.command == "round" and self._random.random() < 0.2:
            self.mishaps["never sent again"] += 1
        else:
            self._queue(message, sender, 5)

    def _draw(self, chance):
        """From a shuffled deck, so that even a short run has every kind."""
        if self._random.random() >= chance or self.faults.total() >= self._least_faults:
            return None
        self._deck = self._deck or self._random.sample(self._kinds, len(self._kinds))
        return faults.Fault(self._deck.pop(), self._random.random())

    def _commit(self, burst, fault):
        host = self._host
        if not fault:
            self._send(burst)
            return
        if fault.kind == faults.KILLED_PROJECTING:
            self._report("days")  # so that the projector's next work is this commit
        host.order("set", fault)
        self._send(burst, fault)
        if fault.kind == faults.KILLED_PROJECTING or (fault.kind in faults.FATAL and host.sprung.value):
            host.await_death()
            host.start()
        else:
            host.order("set", None)
        self._recover(fault)
        # Whichever way a race went, sending until nothing more is recorded leaves the same ledger.
        for _ in burst if fault.kind in faults.RACES else ():
            if not self._send(burst):
                break

    def _recover(self, fault):
        host = self._host
        if host.sprung.value:
            self.faults[fault.kind] += 1
            if fault.kind in (faults.STOPPED_BEFORE, faults.STOPPED_AFTER):
                host.postgres.start()
            if host.postgres and fault.kind in faults.OUTAGES:
                host.await_postgres()
        host.sprung.value = False
        host.get("/health", {})

    def _send(self, burst, fault=None):
        """Whether any of them was recorded now."""
        recorded = False
        answers = self._host.send_together([self._request(message) for message in burst])
        for message, answer in zip(burst, answers, strict=True):
            message.attempts += 1
            status, body, repeated = answer or (None, None, False)
            if status == 200:
                message.status = "acknowledged"
                message.seals.add(body["rounds"][0]["seal"] if message.command == "round" else body["seal"])
                recorded |= not repeated
            elif status == 422 and message.command in _MAY_BE_REFUSED and not message.seals:
                message.status = "refused"
            else:
                assert fault and status in (None, 503), (fault, message, answer)
        return recorded

    def _request(self, message):
        headers = bearer(self._tokens[message.sender]) | {"Idempotency-Key": message.at.isoformat()}
        if second := message.fields.get("approved_by"):
            headers["Pitbook-Approver"] = f"Bearer {self._tokens[second]}"
        route = "rounds" if message.command == "round" else f"commands/{message.command.replace(' ', '/')}"
        return f"/api/v1/{route}", message.body, headers

    def _ingest(self, filed):
        """Beside the running server, and again until it says that it is done."""
        self.sent += filed
        lines = [json.dumps(each.body) for each in [*filed, *self._random.sample(filed, 2)]]
        self._random.shuffle(lines)
        self.mishaps["duplicate"] += 2
        (file := self._folder / "rounds.jsonl").write_text("\n".join(lines))
        for spared in range(2):  # each attempt meets its fault one commit further on
            fault = self._draw(1)
            if fault and fault.kind != faults.KILLED_PROJECTING:  # the server might project it first
                status = self._host.run("ingest", file, "--by", "cashier", fault=fault, commits_spared=spared)
                assert (status != 0) == self._host.sprung.value, (fault, status)
                self._recover(fault)
        assert self._host.run("ingest", file, "--by", "cashier") == 0
        for message in filed:
            message.status = "acknowledged"

    def _report(self, name, query=""):
        rows = self._host.get(
            f"/api/v1/reports/{name}?format=json{query}", bearer(self._tokens["accountant"])
        )
        return rows["rows"] if isinstance(rows, dict) else rows

    def _prizes_of(self, round):
        rows = self._report("prizes", f"&where.round={round}")
        return [(row["prize"], int(Decimal(row["amount"]) * 100)) for row in rows]
