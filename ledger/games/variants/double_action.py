"""Double Action: standard blackjack with wagers on the up card and on the hole card."""

from collections.abc import Mapping
from typing import ClassVar

from ledger.games.game import Game


class DoubleAction(Game):
    name = "double_action"
    title = "Double Action"
    decks = (2, 4, 5, 6, 8)
    side_bets = ("double_action", "second_action", "match_madness", "lucky_ladies", "bust_bonus")
    excludes: ClassVar[Mapping[str, str]] = {"match_madness": "second_action"}
