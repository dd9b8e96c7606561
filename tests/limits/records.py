"""The limits on a round record, a house file and a command's fields."""

import json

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
    Limit("id characters", 100, lambda n: _round(id="x" * n), "id: .* 100", far=60_000, far_refusal="100"),
    Limit(
        "house file bytes",
        1024 * 1024,
        lambda n: _house(blanks(n - len(HOUSE))),
        "limit of 1,024 KB",
        far=300_000_000,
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
    Limit("shifts", 8, _shifts, "at most 8 shifts"),
    Limit("PDF rows", 20_000, _pdf, "at most 20,000 rows", heavy=True),
    Limit("tokens", 20, _tokens, "20"),
    Limit("messages of a live round", 500, _live_messages, "limit of 500"),
]
