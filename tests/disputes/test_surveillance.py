import tomllib
from datetime import datetime
from fractions import Fraction
from itertools import islice
from math import comb

import pytest

from hardware_adapters.floor import Floor, Habits, Overpays, tables_in
from projections.surveillance.binomial import at_least, at_most
from tests.disputes.asking import SIGNED
from tests.room import HOUSE, PACIFIC, Room, columns, seat


def play(room, seed, rounds, **habits):
    start = datetime(2026, 3, 7, 12, tzinfo=PACIFIC)
    habits = Habits(net_paid=True, error_rate=0.05, **habits)
    floor = Floor(tables_in(tomllib.loads(HOUSE)), seed=seed, start=start, habits=habits)
    room.send(*islice(floor.rounds(), rounds))


def flagged(room, **where):
    return room.report("surveillance", flagged="yes", **where)


@pytest.mark.parametrize(
    ("trials", "chance"), [(1, "1/2"), (10, "1/2"), (60, "1/17"), (200, "1/20889"), (9, "9/10")]
)
def test_the_tails_equal_sums_of_exact_fractions(trials, chance):
    p = Fraction(chance)
    terms = [comb(trials, count) * p**count * (1 - p) ** (trials - count) for count in range(trials + 1)]
    for count in range(min(trials, 40) + 1):
        assert at_least(count, trials, float(p)) == pytest.approx(float(sum(terms[count:])), rel=1e-9, abs=0)
        assert at_most(count, trials, float(p)) == pytest.approx(
            float(sum(terms[: count + 1])), rel=1e-9, abs=0
        )


def test_the_tails_hold_at_the_edges_and_for_a_years_wagers():
    assert (at_least(1, 5, 0.0), at_most(0, 5, 0.0), at_least(5, 5, 1.0), at_least(6, 5, 0.5)) == (0, 1, 1, 0)
    assert at_least(5_000_001, 10_000_001, 0.5) == pytest.approx(0.5, rel=1e-6)


def test_a_dealer_who_overpays_one_seat_is_named(any_room):
    play(any_room, 1, 500, overpays=[Overpays(dealer="D-02", seat=3, rate=0.3)])
    assert columns(flagged(any_room), "check", "dealer_id", "seat", "subject") == [
        ("mispays", "D-02", 3, "overpaid")
    ]


def test_of_twenty_honest_floors_at_most_one_is_flagged(tmp_path):
    alarms = mistakes = 0
    for seed in range(20):
        room = Room(str(tmp_path / f"{seed}.db"))
        with room.ledger:
            play(room, seed, 200)
            rows = room.report("surveillance")
        alarms += any(row["flagged"] for row in rows)
        mistakes += sum(row["observed"] for row in rows if row["check"] == "mispays")
    assert mistakes > 50
    assert alarms <= 1


def test_only_observed_payouts_of_rounds_that_stand_are_counted(any_room):
    room = any_room
    for dealer, paid in (("A", "10"), ("A", "10"), ("A", "0"), ("A", None), ("B", "-10"), ("B", "-10")):
        room.deal("Ks 9d", seat(3, net_paid=paid and {"main": paid}), dealer_id=dealer)
    room.set_clock("2026-03-09 12:00")
    room.do("day close", day="2026-03-07")
    room.do("round void", round="R1", **SIGNED)
    # Both of the floor's overpays fell on a seat with half of its payouts: one chance in four, in four tests.
    rows = room.report("surveillance", "2026-03-07", "2026-03-07")
    assert columns(
        rows, "dealer_id", "observed", "out_of", "amount", "p_value", "comparisons", "p_corrected"
    ) == [("A", 2, 2, "30.00", "0.25", 4, "1")]
    assert room.report("surveillance", "2026-03-08") == []


def test_a_seventh_copy_in_a_shoe_of_six_decks_is_flagged(any_room):
    room = any_room

    def deal(minute, play, shoe, table="BJ-1"):
        dealer = f"Ks 9{'shdc'[minute % 4]}"
        room.deal(
            dealer,
            seat(1, play),
            at=f"2026-03-07 {5 + minute // 60}:{minute % 60:02}",
            shoe_id=shoe,
            table=table,
        )

    for minute in (57, 58, 59):
        deal(minute, "Qh Qh stand", "red")
    deal(60, "Qh Qh stand", "red", table="BJ-2")
    assert flagged(room) == []
    deal(61, "Qh 8c stand", "red")
    deal(62, "Qh Qh stand", "blue")
    deal(63, "Qh Qh stand", "red")  # shuffled since
    [row] = room.report("surveillance", "2026-03-07", flagged="yes")
    assert (row["table"], row["subject"], row["observed"], row["expected"]) == (
        "BJ-1",
        "shoe red: Qh",
        7,
        "6",
    )
    assert "in round R5" in row["detail"]
    room.do("round void", round="R5", **SIGNED)
    assert flagged(room) == []


def test_a_shoe_id_that_never_changes_is_explained_and_not_flagged(room):
    room.send(*(room.record("Ks 9d", seat(1), shoe_id="only") for _ in range(79)))  # 316 cards of 312
    [row] = room.report("surveillance")
    assert (row["flagged"], row["observed"], row["expected"]) == (False, 316, "312")


def test_an_award_is_weighed_against_its_published_odds(room):
    for play in ["Ks Kd stand"] * 4 + ["Th 8d stand"] * 6:
        room.deal("Kc 9d", seat(1, play, **{"21_plus_3": "5"}))
    [row] = flagged(room)
    assert (row["subject"], row["observed"], row["out_of"]) == ("21+3: Three of a Kind", 4, 10)
    chance = (25_272 + 1_040) / 5_013_320
    assert float(row["p_value"]) == pytest.approx(comb(10, 4) * chance**4, rel=0.05)


def test_the_day_on_which_a_tables_odds_change_is_left_out(room):
    def deal():
        room.deal("Kc 9d", seat(1, **{"21_plus_3": "5"}))

    deal()
    room.set_clock("2026-03-08 12:00")
    deal()
    room.set_up(HOUSE.replace("decks = 6", "decks = 8"))
    room.set_clock("2026-03-09 12:00")
    deal()
    deal()
    assert sorted(columns(room.report("surveillance", subject="21+3: Flush"), "out_of")) == [1, 2]
