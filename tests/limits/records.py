"""The limits on a round record, a house file and a command's fields."""

import json
from datetime import UTC, datetime, timedelta

from tests.limits.capped import capped
from tests.limits.limit import LEDGER, TO_ACCEPT, Limit, blanks, written
from tests.room import HOUSE, Room, seat

ROUND = {"id": "R1", "table": "BJ-1", "at": "2026-03-07 20:00", "dealer": "Ks 9d", "seats": [seat(1)]}
_JACKPOT = (
    '[jackpots.{}]\nkind = "progressive"\nwager = "1"\nseed = "{}"\nmeter_rate = "9%"\nawards = {{ {} }}\n'
)
_TOP = '"Royal flush" = "100%"'
_TABLE = '[tables.T{}]\ngame = "21_plus_3"\ndecks = 6\nsensors = ["aces"]\n'


def _round(**fields):
    return ["ingest", written("rounds.jsonl", json.dumps(ROUND | fields), "\n")]


def _long_record(size):
    text = json.dumps(ROUND)
    return ["ingest", written("rounds.jsonl", text[:-1], blanks(size - len(text)), "}\n")]


def _house(*parts):
    return ["setup", written("house.toml", HOUSE, *parts), "--db", f"{LEDGER}.new"]


def _secondaries(count):
    awards = ", ".join([_TOP, *(f'"Hand {n}" = "$5"' for n in range(count))])
    meter = '[jackpots.royal.secondary.s{0}]\nseed = "100"\nmeter_rate = "1%"\naward = "Hand {0}"\n'
    return _house(_JACKPOT.format("royal", 100, awards), map(meter.format, range(count)))


def _awards(count):
    awards = ", ".join([_TOP, *(f'"Hand {n}" = "$5"' for n in range(count - 1))])
    return _house(_JACKPOT.format("royal", 100, awards))


def _shifts(count):
    room, box = Room(LEDGER, None), {"day": "2026-03-06", "opener": "5", "closer": "5", "drop": "5"}
    with room.ledger:
        for shift in range(count - 1):
            room.do("count enter", table="BJ-1", shift=f"S{shift}", **box)
    return [
        "count",
        "enter",
        "BJ-1",
        "--shift",
        "last",
        *(f"--{name}={value}" for name, value in box.items()),
    ]


def _pdf(rows):
    """A row for each wager."""
    seats = (range(1, min(rows - done, 5) + 1) for done in range(0, rows, 5))
    rounds = (ROUND | {"id": f"R{n}", "seats": list(map(seat, each))} for n, each in enumerate(seats))
    file = written("rounds.jsonl", (f"{json.dumps(each)}\n" for each in rounds))
    assert capped("ingest", file, "--db", LEDGER, **TO_ACCEPT).status == 0
    return ["report", "wagers", "--format", "pdf", "--output", f"{LEDGER}.pdf"]


def _tokens(count):
    room = Room(LEDGER, None)
    with room.ledger:
        room.do("user add", name="cashier", role="cashier")
        for _ in range(count - 1):
            room.do("token issue", name="cashier")
    return ["token", "issue", "cashier"]


def _live_messages(count):
    room = Room(LEDGER, None)
    with room.ledger:
        room.do("live open", table="BJ-1", round="L1")
        for _ in range(count - 2):
            room.do("live card", table="BJ-1", round="L1", card="2c", seat=1)
    return ["live", "card", "--table", "BJ-1", "--round", "L1", "--card", "2c"]


def _wrong_sensors(size):
    start = f'{HOUSE}[tables.T]\ngame = "21_plus_3"\ndecks = 6\nsensors = ['
    items, rest = divmod(size - len(start) - 1, 3)
    return _house(start.removeprefix(HOUSE), blanks(items, "[],"), " " * rest, "]")


def _wrong_rounds(size):
    """A file of 150 records, each full of sensors that cannot be."""
    record = json.dumps(ROUND | {"seats": [seat(1, sensors=[0] * 21_000)]})
    return ["ingest", written("rounds.jsonl", [f"{record[:-1]:{size - 1}}}}\n"] * 150)]


def _ahead(minutes):
    return _round(at=(datetime.now(UTC) + timedelta(minutes=minutes)).isoformat())


def _span(hours):
    start = datetime.fromisoformat("2026-01-05")
    times = f"--start={start}", f"--end={start + timedelta(hours=hours)}"
    return ["span", "mark", "BJ-1", "--cause", "A short deck", *times]


def _search(rounds):
    """The one round that matches was dealt the day before all of these."""
    records = (ROUND | {"id": f"R{number}"} for number in range(rounds))
    sought = ROUND | {"id": "sought", "at": "2026-03-06 20:00", "dealer": "Qh 9d"}
    file = written("rounds.jsonl", (f"{json.dumps(each)}\n" for each in (sought, *records)))
    assert capped("ingest", file, "--db", LEDGER, **TO_ACCEPT).status == 0
    return ["find", "--dealer-cards", "Qh"]


def _case_entries(count):
    room = Room(LEDGER, None)
    with room.ledger:
        case = room.do(
            "case open", claim="A short payout", table="BJ-1", played_at="2026-03-07 19:00"
        ).result["case"]
        for _ in range(count - 2):
            room.do("case evidence", case=case, note="The shoe is in view")
    return ["case", "evidence", case, "--note", "The last"]


class _Search(Limit):
    """Past it there is no refusal: the search stops, and says how to go on."""

    def held(self, size, ran):
        stopped = size > self.most
        return (ran.status, self.refusal in ran.said, "sought" not in ran.said) == (0, stopped, stopped)


LIMITS = [
    Limit("record bytes", 64 * 1024, _long_record, "64 KB|65,536", far=300_000_000),
    Limit(
        "steps a seat",
        200,
        lambda n: _round(seats=[seat(1, "2c " * n)]),
        "past the limit of 200",
        far=20_000,
    ),
    Limit("dealer cards", 30, lambda n: _round(dealer="2c " * n), "past the limit of 30", far=20_000),
    Limit("seats", 9, lambda n: _round(seats=[seat(k + 1) for k in range(n)]), "9"),
    Limit(
        "wager cents",
        1_000_000_00,
        lambda n: _round(seats=[seat(1, main=f"{n // 100}.{n % 100:02}")]),
        r"limit of \$1,000,000",
        far=10**4000,
        far_refusal="too long for an amount",
    ),
    Limit(
        "wagers on a sensor",
        16,
        lambda n: _round(seats=None, dealer=None, sensor_counts=[n]),
        "sensor_counts.* 16",
    ),
    Limit("round minutes ahead", 24 * 60, _ahead, "limit of 24 hours ahead"),
    Limit("round years before 2026", 26, lambda n: _round(at=f"{2026 - n}-06-01 20:00"), "limit of 2000"),
    Limit("id characters", 100, lambda n: _round(id="x" * n), "id: .* 100", far=60_000, far_refusal="100"),
    Limit(
        "house file bytes",
        1024 * 1024,
        lambda n: _house(blanks(n - len(HOUSE))),
        "limit of 1,024 KB",
        far=300_000_000,
    ),
    Limit(
        "house file of wrong values",
        1024 * 1024,
        _wrong_sensors,
        "limit of 1,024 KB",
        otherwise="wrong|sensors",
        heavy=True,
    ),
    Limit(
        "records of wrong values",
        64 * 1024,
        _wrong_rounds,
        "65,536 bytes",
        otherwise="wrong|sensors",
        slow=True,
    ),
    Limit(
        "tables",
        500,
        lambda n: _house(map(_TABLE.format, range(n - 2))),
        "tables: .*500",
        far=15_000,
        far_refusal="500",
        heavy=True,
    ),
    Limit(
        "jackpots",
        100,
        lambda n: _house(_JACKPOT.format(f"j{k}", 100, _TOP) for k in range(n - 1)),
        "jackpots: .*100",
        far=8_000,
        far_refusal="100",
    ),
    Limit("secondary meters", 5, _secondaries, "secondary: .*5"),
    Limit("awards", 50, _awards, "awards: .*50", far=30_000, far_refusal="50"),
    Limit(
        "amount cents",
        100_000_000_00,
        lambda n: ["jackpot", "add", "aces", f"{n // 100}.{n % 100:02}", "--reason", "A gift"],
        r"\$100,000,000",
    ),
    Limit("text characters", 4000, lambda n: ["jackpot", "suspend", "aces", "--reason", "x" * n], "4,?000"),
    Limit(
        "name characters",
        100,
        lambda n: ["device", "add", "x" * n, "--display"],
        "at most 100",
        far=100_000,
        far_refusal="100",
    ),
    Limit("year", 2199, lambda n: ["report", "jackpots", "--to", f"{n}-12-31"], "2200"),
    Limit(
        "years before 2026",
        26,
        lambda n: ["report", "jackpots", "--from", f"{2026 - n}-01-01"],
        "limit of 2000",
    ),
    Limit("span hours", 31 * 24, _span, "at most 31 days"),
    Limit("entries of a case", 500, _case_entries, "limit of 500", slow=True),
    _Search("rounds before a match", 49_999, _search, "Older rounds were not searched", slow=True),
    Limit("shifts", 8, _shifts, "at most 8 shifts"),
    Limit("PDF rows", 20_000, _pdf, "at most 20,000 rows", slow=True),
    Limit("tokens", 20, _tokens, "20"),
    Limit("messages of a live round", 500, _live_messages, "limit of 500"),
]
