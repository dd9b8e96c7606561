import pytest

from ledger.games.deal import Decision
from ledger.games.notation import NotationError, format_play, parse_cards, parse_play


@pytest.mark.parametrize("text", ["Th Qh As", "10h Q♥ a♠", "TH, qH,AS", " 10♡\tQ♥\ufe0f  A♤ ", "10h,Qh,As,"])
def test_cards_are_read_as_people_write_them(text):
    assert parse_cards(text) == ("Th", "Qh", "As")


@pytest.mark.parametrize(
    ("text", "cents"),
    [
        ("double", None),
        ("DOUBLE:15", 1500),
        ("double:$15.00", 1500),
        ("double:7.5", 750),
        ("double:$1,000", 100000),
    ],
)
def test_a_double_may_state_its_amount(text, cents):
    assert parse_play(f"5s 6d {text},10c") == ("5s", "6d", Decision("double", cents), "Tc")


@pytest.mark.parametrize(
    "token", ["1h", "Qx", "hti", "hit:5", "double:", "double:-5", "double:1.234", "double:\uff11"]
)
def test_an_unreadable_token_is_named_with_its_place(token):
    with pytest.raises(NotationError, match=r"\(token 3\).*a decision is hit, stand") as error:
        parse_play(f"8s 8d {token} 3h")
    assert token in str(error.value)


def test_the_dealer_makes_no_decisions():
    with pytest.raises(NotationError, match=r"'hit' \(token 3\) is not a card"):
        parse_cards("6d Ks hit 9h")


def test_a_huge_token_gives_a_short_message():
    with pytest.raises(NotationError) as error:
        parse_play("double:" + "9" * 100_000)
    assert len(str(error.value)) < 300


def test_a_play_is_written_back_plainly():
    play = parse_play("8♠ 8D Split 3h double:$7.05 10c 9d double:15.00 2s")
    assert format_play(play) == "8s 8d split 3h double:7.05 Tc 9d double:15 2s"
