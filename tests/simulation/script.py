"""What the tables and staff send. Each sender is a generator: it yields a message, and is given the answer."""

import tomllib
from dataclasses import dataclass, field
from datetime import UTC, datetime, time, timedelta
from itertools import count

from hardware_adapters.floor import Floor, Habits, tables_in
from hardware_adapters.floor.wire import messages
from tests.audit.forgery import VERIFIED
from tests.room import PACIFIC

OPENING = datetime(2025, 9, 1, 7, tzinfo=PACIFIC)
TABLES = [f"BJ-{number}" for number in range(1, 13)]
LIVE, BY_FILE = TABLES[:2], TABLES[-3:]
STAFF = {"supervisor": "supervisor", "second": "supervisor", "cashier": "cashier", "accountant": "accountant"}

_JACKPOT = """
[jackpots.{}]
kind = "progressive"
paytable = "PT-BJS-213-02"
wager = "{}"
seed = "10000.00"
meter_rate = "{}"
reserve_rate = "{}"
"""
_TABLE = """
[tables.{}]
game = "21_plus_3"
decks = 6
sensors = ["{}"]
side_bets = {{ 21_plus_3 = "PT-FLT-213-03" }}
"""
HOUSE = (
    'name = "Cascade Card Room"\n'
    + _JACKPOT.format("aces", "5.00", "20%", "5%")
    + _JACKPOT.format("kings", "5.00", "17.25%", "3.33%")
    + "".join(_TABLE.format(name, ("aces", "kings")[place % 2]) for place, name in enumerate(TABLES))
)
_SITTING = timedelta(minutes=3)


@dataclass(eq=False)
class Message:
    """No two share a time, by which the auditor knows each in the log."""

    at: datetime
    sender: str
    command: str
    fields: dict
    status: str = "unanswered"  # or acknowledged, or refused
    attempts: int = 0
    seals: set = field(default_factory=set)  # that any answer to it has named

    @property
    def body(self):
        return self.fields | {"at": self.at.isoformat()}


class Script:
    def __init__(self, random, prizes_of):
        self._random = random
        self._prizes_of = prizes_of
        self._tables = tables_in(tomllib.loads(HOUSE))
        self._serial = count(1)

    def day(self, number):
        """The senders of one gaming day, and the rounds that come as a file."""
        day = OPENING.date() + timedelta(days=number)
        start = datetime.combine(day, time(20), PACIFIC).astimezone(UTC)
        habits = Habits(net_paid=True, error_rate=0.05, seats=dict.fromkeys(LIVE, 2))
        floor = Floor(self._tables, seed=self._random.getrandbits(32), start=start, habits=habits)
        for table in self._random.sample(TABLES[: -len(BY_FILE)], 2):
            floor.stack(table, seat=1)
        deals = list(floor.deals(start + _SITTING))
        for dealt in deals:
            dealt.record["id"] = f"{dealt.table.name}-{next(self._serial)}"
        whole = [each for each in deals if each.table.name not in LIVE + BY_FILE]
        senders = [
            *(self._whole(each) for each in whole),
            *(self._live([each for each in deals if each.table.name == table]) for table in LIVE),
            *(self._adjust(start + _SITTING * self._random.random()) for _ in range(3)),
            self._accountant(day, start + timedelta(hours=13)),
        ]
        return senders, [self._round(each) for each in deals if each.table.name in BY_FILE]

    def _message(self, at, sender, command, /, **fields):
        return Message(at.astimezone(UTC).replace(microsecond=next(self._serial)), sender, command, fields)

    def _two_people(self, at, command, **fields):
        return self._message(
            at, "supervisor", command, approved_by="second", reason="Seen on video", **fields
        )

    def _round(self, dealt):
        return self._message(dealt.at, dealt.table.name, "round", **dealt.record)

    def _whole(self, dealt):
        yield self._round(dealt)
        if dealt.hits:
            yield from self._prizes(dealt)
        elif self._random.random() < 0.15:
            yield self._two_people(dealt.at + timedelta(minutes=1), "round void", round=dealt.record["id"])

    def _live(self, deals):
        for dealt in deals:
            table, round = dealt.table.name, dealt.record["id"]
            chips = [f"{seat['seat']}:1" for seat in dealt.record["seats"] if seat.get("sensors")]
            for said in messages([dealt], {}):
                fields = said.body | {"table": table, "round": round}
                kind = fields.pop("type").replace("next_round", "close")
                if kind == "button" and chips:
                    yield self._message(said.at, table, "live button", chips=chips, **fields)
                elif kind in ("open", "wager", "card", "decision", "payout", "close"):
                    yield self._message(said.at, table, f"live {kind}", **fields)
            if dealt.hits:
                yield from self._prizes(dealt)

    def _prizes(self, dealt):
        at = dealt.at + timedelta(seconds=40)
        for prize, cents in self._prizes_of(dealt.record["id"]):
            yield self._message(at, "supervisor", "prize verify", prize=prize, **VERIFIED)
            yield self._message(at, "cashier", "prize pay", prize=prize, cash=_dollars(min(cents, 5000_00)))
            if cents > 5000_00:
                check = {"check": str(next(self._serial)), "check_amount": _dollars(cents - 5000_00)}
                yield self._message(at + timedelta(minutes=1), "cashier", "prize pay", prize=prize, **check)

    def _adjust(self, at):
        """Taking more than the reserve holds is refused, and must then leave nothing."""
        jackpot, to = self._random.choice(["aces", "kings"]), self._random.choice(["meter", "reserve"])
        added, taken = (_dollars(self._random.randint(1, most)) for most in (200_00, 30_00))
        yield self._message(
            at, "accountant", "jackpot add", jackpot=jackpot, amount=added, to=to, reason="Gift"
        )
        yield self._two_people(at, "jackpot take-reserve", jackpot=jackpot, amount=taken)

    def _accountant(self, day, at):
        amount = _dollars(self._random.randint(20_000_00, 30_000_00))
        yield self._message(at, "accountant", "deposit", amount=amount, slip=str(next(self._serial)))
        yield self._message(at, "accountant", "day close", day=day.isoformat())


def _dollars(cents):
    return f"{cents // 100}.{cents % 100:02}"
