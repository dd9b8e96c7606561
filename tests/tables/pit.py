"""A card room with each model of hardware, and a live round stated in a line of text."""

from ledger.games.notation import parse_play
from projections.verification import verify
from tests.room import HOUSE, Room

# Each $2 wager on `attack` adds $0.50 to the meter and $0.10 to the reserve.
WIRED = (
    HOUSE
    + """
[jackpots.attack]
kind = "progressive"
paytable = "TA/PJ 1"
wager = "2.00"
seed = "3000.00"
meter_rate = "25%"
reserve_rate = "5%"

[tables.MW-1]
game = "triple_attack"
decks = 8
sensors = ["attack"]

[tables.A1-1]
game = "triple_attack"
decks = 8
sensors = ["attack"]

[hardware]
MW-1 = { model = "milky_way", counter_digits = 5 }
A1-1 = "Andromeda-1"
BJ-2 = { model = "andromeda_3", positions = [2, 4, 16], sensors = [5], lammer_sensor = 6 }
"""
)
TWO_PEOPLE = {"approved_by": "accountant", "reason": "Checked against the recording"}


class Pit(Room):
    def live(self, command, round="L1", table="BJ-1", **fields):
        return self.do(f"live {command}", by="gateway", table=table, round=round, **fields)

    def play(self, seat, text, **where):
        for step in parse_play(text):
            if isinstance(step, str):
                self.live("card", seat=seat, card=step, **where)
            else:
                self.live("decision", seat=seat, action=step.action, **where)

    def read(self, value, at, table="MW-1"):
        return self.do("counter read", table=table, value=value, at=f"2026-03-{at}")

    def accrued(self, jackpot="attack"):
        row = self.jackpot(jackpot)
        return row["wagers"], row["meter"]

    def kinds(self):
        return [row["kind"] for row in self.report("findings")]

    def check(self):
        """The books and the projections are what the events give."""
        verdict = verify(self.ledger)
        assert verdict.ok, verdict.as_json()
