"""`pitbook odds` and `pitbook paytables`."""

import json
import re
from pathlib import Path

import pytest


@pytest.fixture
def ask(pitbook):
    def call(line, status=0):
        ran = pitbook(*line.split())
        assert ran.status == status
        assert list(Path().iterdir()) == []  # neither command makes a ledger
        return (json.loads(ran.out) if "json" in line else re.sub(" +", " ", ran.out)), ran.err

    return call


def test_a_side_bets_odds(ask):
    figures, _ = ask("odds pt-flt-213-03 --decks 6 --format json")
    assert figures["house_edge"] == pytest.approx(0.032386, abs=5e-7)
    text, _ = ask("odds 21+3 Classic --decks 6")
    assert "Straight Flush 9 to 1 10,368 0.002068091 2.0681%" in text
    assert "House edge 3.2386%" in text


def test_a_jackpots_odds(ask):
    line = "odds PT-BJS-213-02 --decks 6 --wager 5 --seed $10,000 --meter-rate 17%"
    figures, _ = ask(f"{line} --format json")
    assert figures["meter_hit_probability"] == 240 / 5_013_320
    assert figures["awards"][0]["combinations"] == 240  # the suit changes no pay, so it has no row
    assert figures["fixed_return"] == 2_383_552 / 5_013_320
    assert figures["average_prize"] == "27755.51"  # the seed, and 85 cents from each of 20,888.83 wagers
    assert figures["break_even_meter"] == "54786.83"  # $5 × (5,013,320 − 2,383,552) / 240
    text, _ = ask(line)
    assert "Meter hit 1 in 20,889" in text
    assert "Cost of reseeding 9.5745%" in text


def test_the_specific_suit_is_hearts_unless_told_otherwise(ask):
    hearts, _ = ask("odds PT-BJS-LL-35 --decks 6 --format json")
    spades, _ = ask("odds PT-BJS-LL-35 --decks 6 --suit Spades --format json")
    # 15 pairs of queens by 6 aces by 24 ten-value cards, or 22 in the queens' own suit.
    assert [each["awards"][0]["combinations"] for each in (hearts, spades)] == [15 * 6 * 22, 15 * 6 * 24]


def test_bust_bonus_is_given_by_up_card(ask):
    figures, note = ask("odds PT-FLT-BB-01 --decks 6 --format json")
    assert figures["by_up_card"]["8"]["house_edge"] == pytest.approx(0.04877, abs=5e-6)
    assert "Bonus cells" in note
    assert re.search(r"\n9 [\d.]+% 10.344\d%", ask("odds PT-FLT-BB-01 --decks 6")[0])


def test_blackjack_or_bust_states_its_assumption(ask):
    text, _ = ask("odds PT-FLT-BJB-01 --decks 6 --stands-on-soft-17")
    assert "never busts or surrenders" in text
    assert "stands on soft 17" in text


def test_a_deck_count_outside_the_rules_is_answered_with_a_note(ask):
    figures, note = ask("odds PT-FLT-TOP3-01 --decks 2 --format json")
    assert figures["awards"][0]["combinations"] == 0
    assert "decks only" in note


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("odds PT-FLT-213-3 --decks 6", 'Did you mean "PT-FLT-213-03"'),
        ("paytables PT-FLT-213-3", 'Did you mean "PT-FLT-213-03"'),
        ("odds LL-5 --decks 0", "--decks"),
        ("odds TA/QT 1 --decks 8", "bonus feature"),
        ("odds LL-5 --decks 6 --prize 100", "is a side bet"),
        ("odds TA/PJ 1 --decks 8 --suit cups", "--suit"),
        ("odds TA/PJ 1 --decks 8 --wager 0", "more than nothing"),
        ("odds TA/PJ 1 --decks 8 --seed 100", "--meter-rate"),
        ("odds TA/PJ 1 --decks 8 --seed 100 --prize 100", "not both"),
        ("odds TA/PJ 1 --decks 8 --seed -1 --meter-rate 5%", "negative"),
        ("odds TA/PJ 1 --decks 8 --seed 1 --meter-rate 60% --reserve-rate 60%", "more than 100%"),
    ],
)
def test_a_refusal(ask, line, message):
    assert message in ask(line, status=2)[1]


def test_paytables_are_listed_and_shown(ask):
    assert "PT-FLT-LL-A Lucky Ladies 6-8 21_plus_3, double_action LL-5" in ask("paytables")[0]
    text, _ = ask("paytables pt-flt-bjb-03")
    assert "Super Blackjack 25 to 1" in text
    assert "Only with dealer_hits_soft_17 = false" in text
    both, _ = ask("paytables PT-FLT-DABJ-DA-04 --format json")
    assert [(each["decks"], each["awards"][0]["pays"]) for each in both] == [
        ([4, 5, 6], "200 to 1"),
        ([8], "150 to 1"),
    ]
