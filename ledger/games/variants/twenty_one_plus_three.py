"""21+3: standard blackjack with three-card poker on the side."""

from collections.abc import Mapping
from typing import ClassVar

from ledger.games.game import Game


class TwentyOnePlusThree(Game):
    name = "21_plus_3"
    title = "21+3"
    decks = (2, 3, 4, 5, 6, 7, 8)
    side_bets = ("21_plus_3", "top_3", "lucky_ladies", "bust_bonus")
    needs: ClassVar[Mapping[str, str]] = {"top_3": "21_plus_3"}
