"""A wager that breaks a limit is a finding, and is still settled."""

import pytest

from tests.games.felt import Round, lawful, seat, sensor, table

SIDE_BETS = {"21_plus_3": "21+3 Classic", "top_3": "PT-FLT-TOP3-02", "lucky_ladies": "LL-5"}
POSTED = table(side_bets=SIDE_BETS, sensors=[sensor("PT-BJS-213-02")], limits={"main": (500, 20000)})
WIN = "Th 9c stand"


@pytest.mark.parametrize(
    ("player", "because", "net"),
    [
        (seat(WIN, 4), "under the table's minimum of $5", 4),
        (seat(WIN, 201), "over the table's maximum of $200", 201),
        (seat(WIN, 400.01), "over the state's limit of $400", 400.01),
        (seat(WIN, lucky_ladies=401), "over the state's limit of $400", 10),
        (seat(WIN, top_3=5), "needs a 21_plus_3", 10),
        (seat(WIN, insurance=5), "only under an ace", 10),
        (seat(WIN, sensors=[2]), "no jackpot on sensor 2", 10),
        (seat(WIN, sensors=[1], _21_plus_3=5, top_3=5, lucky_ladies=5), "at most four", 10),
        (seat(WIN, _21_plus_3=6, top_3=6, lucky_ladies=6), "$5 or less", 10),
    ],
)
def test_a_breach(player, because, net):
    played = Round(POSTED, "9s 9d", player)
    assert (played.kinds, played.net()) == (["wager_limit"], net)
    assert because in played.details


@pytest.mark.parametrize(
    "player",
    [
        seat(WIN, 5),
        seat(WIN, 200, lucky_ladies=400),
        seat(WIN, _21_plus_3=6, top_3=6, lucky_ladies=5, insurance=5),
        seat(WIN, sensors=[1], _21_plus_3=6, top_3=6),
    ],
)
def test_the_limits_themselves_are_allowed(player):
    assert Round(POSTED, "As 7d", player).breaches == []


def test_insurance_over_half_is_still_paid():
    played = Round(POSTED, "As Kd", seat("Th 9c", insurance=5.01))
    assert (played.kinds, played.net("insurance")) == (["wager_limit"], 10.02)


def test_the_state_limit_is_the_callers():
    assert Round(table(), "9s 9d", seat(WIN, 350), state_limit_cents=30_000).kinds == ["wager_limit"]
    assert Round(table(), "9s 9d", seat(WIN, 450), state_limit_cents=50_000).kinds == []


def test_a_table_may_lift_the_limit_of_four_wagers():
    lifted = table(side_bets=SIDE_BETS, rules={"four_wager_limit": False})
    assert Round(lifted, "9s 9d", seat(WIN, _21_plus_3=6, top_3=6, lucky_ladies=6)).breaches == []


def test_a_wager_that_the_table_does_not_offer_has_nothing_due():
    played = Round(POSTED, "9s 9d", seat(WIN, bust_bonus=5, second_attack=5))
    assert played.kinds == ["wager_limit", "wager_limit"]
    assert (played.net(), played.net("bust_bonus"), played.net("second_attack")) == (10, None, None)


def test_a_side_bet_needs_a_main_wager():
    played = Round(POSTED, "9s 9d", seat("Th Kc", main=0, lucky_ladies=5))
    assert (played.kinds, played.net("lucky_ladies")) == (["wager_limit"], 20)


def test_an_aggregate_limit_is_shared_in_proportion_with_no_cent_lost():
    at = table(
        side_bets=SIDE_BETS, limits={"lucky_ladies": (None, 2000)}, aggregate_limits={"lucky_ladies": 100_000}
    )
    seats = seat("Qh Qh", lucky_ladies=10), seat("Qh Qh", lucky_ladies=20), seat("2c 3c", lucky_ladies=5)
    assert lawful(at, "As Kd", *seats).by_seat("lucky_ladies") == {1: 333.33, 2: 666.67, 3: -5}
    assert lawful(at, "As Kd", seat("Qh Qh", lucky_ladies=1)).net("lucky_ladies") == 1000
