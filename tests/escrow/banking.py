"""A card room's days and its bank, for tests. Each wager adds $1.00 to the meter and $0.25 to the reserve."""

from datetime import date, timedelta

from ledger.bank.importing import import_of
from tests.room import columns

CHECKED = {"hand_checked": True, "sensor_checked": True, "deck_checked": True, "not_excluded": True}


def open_account(room, balance="11000.00", since="2026-03-02"):
    """By default the seed of $10,000 and a cushion of $1,000, on a Monday."""
    room.set_clock(f"{since} 09:00")
    return room.do("escrow open", by="accountant", bank="Cascade Bank", number="4401234", balance=balance)


def wager(room, count=8):
    room.rounds += 1
    return room.do(
        "round", by="device", id=f"R{room.rounds}", table="BJ-1", at=room.now, sensor_counts=[count]
    )


def play(room, first, last=None, rounds=5):
    """Days of March, each with 40 wagers: $40 to the meter and $10 to the reserve."""
    for day in range(first, (last or first) + 1):
        room.set_clock(f"{date(2026, 2, 28) + timedelta(day)} 20:00")
        for _ in range(rounds):
            wager(room)


def deposit(room, day, amount=None, slip="101", **fields):
    room.set_clock(f"2026-{day} 10:00")
    return room.do("deposit", by="cashier", amount=amount, slip=amount and slip, **fields)


def verified_hit(room):
    [prize] = [event.prize for event in room.hit().entry.events if event.TOPIC == "prize.awarded.v1"]
    room.do("prize verify", prize=prize, winner="The winner", surveillance="Camera 4", **CHECKED)
    return prize


def bank(room, command, **fields):
    return room.do(f"bank {command}", by="accountant", **fields)


def import_rows(room, *rows, heading="Date,Description,Check,Amount", **options):
    text = "\n".join([heading, *rows, ""])
    return room.ledger.execute(import_of(text.encode(), "statement.csv", **options), "accountant")


def unmatched(room):
    return columns(room.report("bank-lines", status="unmatched"), "line")


def standing(room, last=None):
    """The escrow report's amounts by line, without the places that are zero."""
    rows = room.report("escrow", last=last)
    return {row["line"]: row["amount"] and row["amount"].removesuffix("0000") for row in rows}


def part(room, name, last="2026-03-31"):
    rows = room.report("reconciliation", last=last, part=name)
    return [(row["line"], row["amount"].removesuffix("0000")) for row in rows]


def duty(room, name, first=None, last=None):
    [row] = room.report("compliance", first, last, duty=name)
    return row


def kinds(receipt):
    return [finding.kind for finding in receipt.findings]
