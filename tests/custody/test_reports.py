"""The tax report and the meter history."""

import pytest

from tests.custody.desk import KINGS, MINOR, TWO, kinds, pay, verify, wagers, won
from tests.room import HOUSE, Room, columns, seat


def dollar_jackpot(meter, now="2026-03-07 20:00", more=""):
    """Hit by a $1 wager when its display shows this much."""
    house = 'name = "Cascade"\n' + KINGS.replace(
        "seed =", f'opening_meter = "{meter}"\ncap = "{meter}"\nseed ='
    )
    room = Room(":memory:", house.replace("seed = 2000", "seed = 100") + more, now)
    return room, won(room.deal("As 9d", seat(1, "As As stand", sensors=[1]), table="BJ-3"))


@pytest.mark.parametrize(
    ("year", "meter", "flags"),
    [
        (2025, "599.99", []),
        (2025, "600", [("w2g", None)]),
        (2026, "1999.99", []),
        (2026, "2000", [("w2g", None)]),
        (2026, "5001", [("w2g", None)]),
        (2026, "5002", [("w2g", None), ("withholding", "1200.24")]),
    ],
)
def test_the_thresholds_on_a_dollar_wager(year, meter, flags):
    room, _ = dollar_jackpot(meter, f"{year}-03-07 20:00")
    assert columns(room.report("tax"), "flag", "to_withhold") == flags


def test_a_pay_from_the_tray_is_flagged_only_at_three_hundred_times_the_wager(any_room):
    any_room.deal("As Kd", seat(1, "Qh Qh", lucky_ladies="2"))  # 1,000 to 1
    any_room.deal("9s Kd", seat(1, "Qh Qh stand", lucky_ladies="25"))  # 125 to 1
    assert columns(any_room.report("tax"), "flag", "round", "amount") == [("w2g", "R1", "2000.00")]
    any_room.do("round void", round="R1", **TWO)
    assert any_room.report("tax") == []


def test_a_missing_year_warns_until_the_house_gives_its_figures():
    room, prize = dollar_jackpot("2050", "2027-01-05 12:00")
    assert "[tax.2027]" in verify(room, prize).warnings[-1]
    assert "2027 are missing" in room.report("tax")[0]["note"]
    room, prize = dollar_jackpot("2050", "2027-01-05 12:00", '[tax.2027]\nw2g = "2,100"')
    assert (verify(room, prize).warnings, room.report("tax")) == ([], [])


def test_flagged_tax_that_is_not_withheld_is_a_finding():
    room, prize = dollar_jackpot("5002")
    verify(room, prize)
    assert kinds(pay(room, prize, cash="5002")) == [("tax_not_withheld", "26 U.S.C. 3402(q)")]
    room, prize = dollar_jackpot("5002")
    verify(room, prize)
    assert kinds(pay(room, prize, cash="3801.76", withheld="1200.24")) == []


def test_cash_to_one_person_adds_up_over_a_gaming_day(any_room):
    room = any_room
    for at, winner, cash in [
        ("2026-03-07 20:00", "Winner One", "5000"),
        ("2026-03-07 22:00", "Winner Two", "10000"),
        ("2026-03-08 05:00", "one, WINNER", "5000.01"),
        ("2026-03-08 07:00", "Winner Two", "5000"),
    ]:
        room.set_clock(at)
        prize = won(room.hit())
        verify(room, prize, winner)
        pay(room, prize, cash=cash)
    assert columns(room.report("tax", flag="cash"), "day", "prize", "amount") == [
        ("2026-03-07", "P2-1 P8-1", "10000.01")
    ]


def test_the_history_explains_every_movement_in_order(any_room):
    room = any_room
    wagers(room, 4, at="2026-03-06 12:00")
    wagers(room, 2)
    prize = won(room.hit())
    wagers(room, 8)
    verify(room, prize)
    pay(room, prize, cash="5000")
    room.do("jackpot take-reserve", jackpot="aces", amount="2", **TWO)
    wagers(room, 1)
    assert columns(room.report("meter-history"), "day", "movement", "wagers", "meter", "liability") == [
        (None, "opening balance", None, "10000.000000", "10000.000000"),
        ("2026-03-06", "wagers", 4, "10004.000000", "10005.000000"),
        ("2026-03-07", "wagers", 3, "10007.000000", "10008.750000"),
        ("2026-03-07", "award", None, "0.000000", "10008.750000"),
        ("2026-03-07", "seed", None, "10000.000000", "20007.000000"),
        ("2026-03-07", "wagers", 8, "10008.000000", "20017.000000"),
        ("2026-03-07", "prize paid", None, "10008.000000", "15017.000000"),
        ("2026-03-07", "reserve taken as receipts", None, "10008.000000", "15015.000000"),
        ("2026-03-07", "wagers", 1, "10009.000000", "15016.250000"),
        (None, "closing balance", None, "10009.000000", "15016.250000"),
    ]
    assert columns(room.report("meter-history", "2026-03-07", "2026-03-07"), "day", "liability")[0] == (
        "2026-03-07",
        "10005.000000",
    )


def test_a_secondary_meter_accrues_is_won_and_reseeds_beside_the_primary(any_room):
    room = any_room
    room.set_up(HOUSE + MINOR)  # each wager adds 0.20 to it
    wagers(room, 4)
    prize = won(room.deal("7s Kd", seat(1, "7s 7s stand", sensors=[1])))
    assert columns(room.report("prizes"), "secondary", "amount") == [("minor", "1001.00")]
    assert columns(room.report("secondary-meters"), "displayed", "hits") == [("1000.00", 1)]
    assert columns([room.jackpot()], "meter", "reserve", "liability") == [
        ("10005.000000", "0.000000", "12006.000000")
    ]
    room.do("prize reject", prize=prize, **TWO)
    room.hit()
    assert columns(room.report("secondary-meters"), "displayed", "hits") == [("1001.20", 0)]
    assert room.report("meter-history")[-1]["secondary_meters"] == "1001.200000"
