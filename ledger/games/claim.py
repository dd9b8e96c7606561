"""A jackpot hand typed in by a person, for a table that sends no cards."""

from collections.abc import Sequence
from typing import NamedTuple

from ledger.games.cards import beyond_the_shoe
from ledger.games.deal import Card
from ledger.games.paytable import Row
from ledger.games.side_bets import opening_awards
from ledger.games.table import Sensor, Table


class ClaimedHand(NamedTuple):
    row: Row | None  # what the cards win, if anything
    impossible: str | None  # why the table's shoe cannot hold them


def check_hand(table: Table, sensor: Sensor, player: Sequence[Card], dealer: Sequence[Card]) -> ClaimedHand:
    """Raises ValueError if the cards given are too few to decide the award."""
    if len(player) != 2:
        raise ValueError(f"a jackpot is decided on the player's first two cards, not on {len(player)}")
    awards = opening_awards(sensor.paytable, player, dealer, sensor.suit)
    if awards is None:
        missing = "hole card" if dealer else "up card"
        raise ValueError(f"{sensor.paytable.code} cannot be decided without the dealer's {missing}")
    impossible = beyond_the_shoe([*player, *dealer], table.plays.deck, table.decks)
    return ClaimedHand(sensor.paytable.best(awards), impossible)
