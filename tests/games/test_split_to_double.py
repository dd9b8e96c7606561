import pytest

from tests.games.felt import Round, lawful, seat, table


def split_to_double(**rules):
    return table("split_to_double", rules=rules, side_bets={"blackjack_or_bust": "PT-FLT-BJB-01"})


def both(play, wager=10, **more):
    return seat(play, wager, blackjack_or_bust=wager, **more)


@pytest.mark.parametrize(
    ("rule", "dealer", "play", "main", "or_bust"),
    [
        ("3a", "As Kd", "Th 9c", -10, -10),
        ("3b", "As 8d", "Ah Kc", 20, 20),
        ("3b", "6s Td", "Ah Kc", 20, 20),
        ("3c", "As Kd", "Ah Kc", 0, 20),
        ("4a", "9s 9d", "Th 4c split 9d stand 7c double 9h", 30, -10),
        ("4a", "9s 9d", "Ah 4c split Kd 7c stand", 0, -10),
        (
            "4a-ii",
            "9s 8d",
            "Th Kc split Js split Qd split Tc split 9c stand 9c stand 9c stand 9h stand 9h stand",
            50,
            -10,
        ),
        ("4b", "9s 9d", "5h 6c double:40 9h", 50, -10),
        ("4b", "9s 9d", "As Ad split 2c double:25 7d 9h stand", 45, -10),
        ("4c", "6s Td 9c", "2h 3c stand", 10, 10),
        ("4d", "6s Td 9c", "Th 6c surrender", 0, -10),
        ("5", "6s Td 9c", "Th 6c double 9h", -20, -10),
        ("5", "6s Td 9c", "Th 6c split 2c double Kd 5c stand", -10, -10),
        ("6", "6s Ad 3c", "Th 9c stand", -10, -10),
        ("7a", "9s 9d", "Th 9c stand", 10, -10),
        ("7b", "9s 9d", "Th 7c stand", -10, -10),
        ("7c", "9s 9d", "Th 8c stand", 0, -10),
        ("8a", "6s Td 6c", "Th 6c split 2c stand 5c stand", 20, 10),
    ],
)
def test_a_lawful_hand(rule, dealer, play, main, or_bust):
    played = lawful(split_to_double(), dealer, both(play))
    assert (played.net(), played.net("blackjack_or_bust")) == (main, or_bust)


@pytest.mark.parametrize(
    ("rules", "play", "because"),
    [
        ({}, "5h 6d hit 9c stand", "cannot hit"),
        ({}, "Th 4c split 9d split", "equal value"),
        ({}, "5h 6d double:41 9c", "one to four times"),
        ({}, "5h 6d double:9 9c", "one to four times"),
        ({}, "2h 3d double 2c double 9c", "two cards may double"),
        ({}, "Th 4c split 6d surrender 5c stand", "first two cards"),
        ({"max_hands": 2}, "Th 4c split Kd split", "at most 2 hands"),
    ],
)
def test_a_forbidden_play(rules, play, because):
    played = Round(split_to_double(**rules), "6s Td 9c", both(play))
    assert (played.kinds, played.net(), played.net("blackjack_or_bust")) == (["illegal_play"], None, None)
    assert because in played.details


@pytest.mark.parametrize("or_bust", [0, 5, 15])
def test_rule_1_the_two_wagers_are_equal(or_bust):
    played = Round(split_to_double(), "9s 9d", seat("Th 9c stand", blackjack_or_bust=or_bust))
    assert (played.kinds, played.net()) == (["wager_limit"], 10)


def test_rule_3_insurance_pays_2_to_1_even_when_suited():
    assert lawful(split_to_double(), "As Ks", both("Th 9c", insurance=5)).net("insurance") == 10


def test_rule_4b_a_double_may_not_exceed_the_wagering_limit():
    played = Round(split_to_double(), "9s 9d", both("5h 6c double:800 9h", 200))
    assert (played.kinds, played.net()) == (["wager_limit"], 1000)


def test_the_dealer_may_stand_on_soft_17():
    assert lawful(split_to_double(dealer_hits_soft_17=False), "6s Ad", both("Th 8c stand")).net() == 10


@pytest.mark.parametrize(("last_hand", "net"), [("5c stand", 10), ("Tc double Qd", -10)])
def test_a_table_may_keep_blackjack_or_bust_alive_while_one_hand_lives(last_hand, net):
    at = split_to_double(blackjack_or_bust_survives_a_bust=True)
    assert (
        lawful(at, "6s Td 9c", both(f"Th 6c split 2c double Kd {last_hand}")).net("blackjack_or_bust") == net
    )
