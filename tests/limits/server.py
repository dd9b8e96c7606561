"""The server's limits, tried over loopback on a real `pitbook serve`. This needs Linux."""

import json
import os
import resource
import select
import signal
import time
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from itertools import count
from pathlib import Path

from projections.projector import position
from tests.limits.capped import MEGABYTE, Ran
from tests.limits.limit import LEDGER, Limit, blanks, new_ledger, written
from tests.limits.records import ROUND
from tests.room import Room, seat
from tests.server import PATIENCE_SECONDS, Served, bearer, user_token

_PASSWORD = "correct horse battery"
_SUSPENSION = json.dumps({"jackpot": "aces", "reason": "A jammed sensor"})
_SUSPEND = "commands/jackpot/suspend?dry_run=true"
_BUSY = "503 .*problem:busy"
_IDS = count()


class CappedServer(Served):
    """On a new ledger in the current folder."""

    def __init__(self):
        new_ledger()
        self.room = Room(LEDGER, None)
        self.token = user_token(self.room, "manager", "administrator", "supervisor", "accountant")
        super().__init__(Path(LEDGER).resolve())

    def __exit__(self, *_):
        self.kill()
        self.room.ledger.close()

    def capped(self, ask, *, seconds, megabytes):
        """`ask` gives the refusals that it met. Threads reserve address space that they never use, so this cap is
        on writable memory: that beyond what the server has now."""
        pid, before = self.process.pid, self._seconds()
        for kind, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_CPU, round(before) + seconds),
            (resource.RLIMIT_DATA, (self._megabytes("VmData") + megabytes) * MEGABYTE),
        ):
            resource.prlimit(pid, kind, (most, resource.prlimit(pid, kind)[1]))
        refusals = ask()
        assert self.get("/health").ok and not [line for line in self.log if '"fault"' in line]
        return Ran(
            2 if refusals else 0, "\n".join(refusals), self._seconds() - before, self._megabytes("VmHWM")
        )

    def ask(self, method, path, body=None, **headers):
        answer = self.request(method, f"/api/v1/{path}", self.token, headers, data=body)
        return [] if answer.status_code == 200 else [f"{answer.status_code} {answer.text}"]

    def send_file(self, path, *parts):
        with Path(written("body", *parts)).open("rb") as body:
            return self.ask("POST", path, body)

    @contextmanager
    def crowd(self, method, path, bodies):
        """Each request on a connection of its own. No answer is waited for."""
        with ExitStack() as connections:
            callers = [HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS) for _ in bodies]
            for caller, body in zip(callers, bodies, strict=True):
                connections.enter_context(closing(caller)).request(method, path, body, bearer(self.token))
            yield callers

    def wait_for(self, gauge, value):
        _until(lambda: f"{gauge} {value}.0" in self.get("/metrics", self.token).text.splitlines())

    def _seconds(self):
        ticks = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")

    def _megabytes(self, name):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition(f"{name}:")[2].split()[0]) // 1024


class ServerLimit(Limit):
    """`given` takes the server and a size, and gives the refusals that it met."""

    def attempt(self, size):
        with CappedServer() as server:
            return self.attempt_on(server, size)

    def attempt_on(self, server, size):
        return server.capped(lambda: self.given(server, size), **self.caps(size))


class CrowdLimit(ServerLimit):
    """Of callers at once. Exactly those past the limit are turned away."""

    def held(self, size, ran):
        return super().held(size, ran) and len(ran.said.splitlines()) == max(size - self.most, 0)


def _until(is_so):
    enough = time.monotonic() + 30
    while not is_so():
        assert time.monotonic() < enough
        time.sleep(0.02)


def _answered(callers):
    poll = select.poll()
    for caller in callers:
        poll.register(caller.sock, select.POLLIN)
    return len(poll.poll(0))


def _refusals(callers):
    answers = (caller.getresponse() for caller in callers)
    return [f"{each.status} {each.read().decode()}" for each in answers if each.status != 200]


def _round(seats=1):
    return json.dumps(ROUND | {"id": f"R{next(_IDS)}", "seats": [seat(n + 1) for n in range(seats)]})


def _body(server, size):
    return server.send_file(_SUSPEND, _SUSPENSION, blanks(size - len(_SUSPENSION)))


def _body_of_rounds(server, size):
    """As many rounds as are allowed, each as long as the size then permits."""
    each, rest = divmod(size, 5000)
    return server.send_file("rounds", (f"{_round(5)[:-1]:{each - 2 + (n < rest)}}}}\n" for n in range(5000)))


def _body_of_a_file(server, size):
    return server.send_file("bank/preview", blanks(size))


def _wrong_values(server, size):
    start, end = '{"lines":[', "0]}"
    items, rest = divmod(size - len(start + end), 3)
    return server.send_file("commands/bank/strike", start, blanks(items, "[],"), " " * rest, end)


def _rounds(server, size):
    return server.send_file("rounds", (f"{_round()}\n" for _ in range(size)))


def _page(server, size):
    if size <= 5000:
        assert not server.send_file("rounds", (f"{_round(5)}\n" for _ in range(1001)))
        assert len(server.get(f"/api/v1/reports/wagers?limit={size}", server.token).json()["rows"]) == size
    return server.ask("GET", f"reports/wagers?limit={size}")


def _key(server, size):
    return server.ask("POST", "rounds", _round(), **{"Idempotency-Key": "k" * size})


def _tokens(server, size):
    name = f"cashier {next(_IDS)}"
    server.room.do("user add", name=name, role="cashier")
    asked = (server.ask("POST", "commands/token/issue", json.dumps({"name": name})) for _ in range(size))
    return [refusal for refusals in asked for refusal in refusals]


def _behind_the_lock(most, path, body=lambda: None):
    """Requests that must record something, and so wait while this process holds the ledger's lock."""

    def given(server, size):
        with ExitStack() as crowd:
            with server.room.ledger.commit():
                bodies = [body() for _ in range(size)]
                callers = crowd.enter_context(server.crowd("POST", f"/api/v1/{path}", bodies))
                _until(lambda: _answered(callers) >= size - most)
            return _refusals(callers)

    return given


def _large_body():
    return _round() + f"\n{' ' * 1023}" * 1024


def _reports(server, size):
    """They wait for the last entry to be projected, which takes the lock that this process holds."""
    ledger = server.room.ledger
    server.room.deal("Ks 9d", seat(1))
    with ExitStack() as crowd:
        with ledger.commit():
            if position(ledger.db) < ledger.log.head().number:
                callers = crowd.enter_context(server.crowd("GET", "/api/v1/reports/jackpots", [None] * size))
                _until(lambda: _answered(callers) >= size - 48)
            else:
                callers = None
        return _refusals(callers) if callers else _reports(server, size)  # the projector came first


def _sign_ins(server, size):
    """The last arrives before the first one's password has been hashed."""
    server.room.do("user password", name="manager", password=_PASSWORD)
    body = json.dumps({"name": "manager", "password": _PASSWORD})
    server.process.send_signal(signal.SIGSTOP)
    with server.crowd("POST", "/api/v1/session", [body] * size) as callers:
        server.process.send_signal(signal.SIGCONT)
        return _refusals(callers)


def _streams(server, size):
    """A stream that has a place shows the next change. Any other has ended before it."""
    with server.crowd("GET", "/api/v1/meters/stream", [None] * size) as callers:
        streams = [caller.getresponse() for caller in callers]
        server.wait_for("pitbook_meter_streams", 64)
        server.room.deal("Ks 9d", seat(1, sensors=[1]))
        return ["ended" for stream in streams if not any(b'"10001.00"' in line for line in stream)]


def _connections(server, size):
    """One past the limit is not answered until another closes."""
    with server.crowd("GET", "/health", [None] * size) as callers:
        _until(lambda: _answered(callers) >= 600)
        time.sleep(1)
        waiting = callers[_answered(callers) :]
        for caller in callers[:600]:
            caller.close()
        assert not _refusals(waiting)
        return ["waited"] * len(waiting)


_TOO_LARGE = {"far": 300_000_000, "far_refusal": "^413"}

LIMITS = [
    ServerLimit("request bytes", MEGABYTE, _body, "413 .*limit of 1,048,576 bytes", **_TOO_LARGE),
    ServerLimit(
        "request of wrong values",
        MEGABYTE,
        _wrong_values,
        "limit of 1,048,576",
        otherwise="422 .*unreadable",
        heavy=True,
    ),
    ServerLimit(
        "request bytes of rounds",
        21_000_000,
        _body_of_rounds,
        "413 .*limit of 21,000,000 bytes",
        heavy=True,
        **_TOO_LARGE,
    ),
    ServerLimit(
        "request bytes of a file",
        21_000_000,
        _body_of_a_file,
        "413 .*limit of 21,000,000 bytes",
        otherwise="limit of 20,000,000 bytes",
    ),
    ServerLimit("rounds of a request", 5000, _rounds, "limit of 5,000 rounds", far=100_000, heavy=True),
    ServerLimit("rows of a page", 5000, _page, "limit: .* 5000", far=10**14, far_refusal="5000", heavy=True),
    ServerLimit("idempotency key", 255, _key, "1 to 255 printable", far=1_000_000, far_refusal="^431"),
    ServerLimit("tokens by request", 20, _tokens, "limit of 20 tokens", heavy=True),
    CrowdLimit(
        "waiting writes",
        128,
        _behind_the_lock(128, "rounds", _round),
        _BUSY,
        far=500,
        far_refusal=_BUSY,
        slow=True,
    ),
    CrowdLimit("waiting reports", 48, _reports, _BUSY, far=500, far_refusal=_BUSY, slow=True),
    CrowdLimit(
        "long jobs", 3, _behind_the_lock(3, "exports/backup"), _BUSY, far=500, far_refusal=_BUSY, slow=True
    ),
    CrowdLimit(
        "large bodies",
        16,
        _behind_the_lock(16, "rounds", _large_body),
        _BUSY,
        far=100,
        far_refusal=_BUSY,
        slow=True,
    ),
    CrowdLimit("waiting sign-ins", 16, _sign_ins, _BUSY, slow=True),
    CrowdLimit("meter streams", 64, _streams, "ended", far=500, far_refusal="ended", slow=True),
    CrowdLimit("connections", 600, _connections, "waited", far=900, far_refusal="waited", slow=True),
]
