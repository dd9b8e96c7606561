"""The events of a round, and the file that says where in the log each round lies."""

from pydantic import Field

from ledger.books import Books, State, folds
from ledger.event import Event, Heading
from ledger.games.deal import Action


class RoundEvent(Event):
    round: str


class RoundOpened(RoundEvent):
    TOPIC = "round.opened.v1"

    table: str
    dealer_id: str | None = None
    shoe_id: str | None = None
    digest: str | None = Field(None, description="Of a record sent whole, to tell a repeat from a clash")


class WagerPlaced(RoundEvent):
    TOPIC = "wager.placed.v1"

    seat: int
    wager: str
    amount_cents: int


class LammerPlaced(RoundEvent):
    TOPIC = "lammer.placed.v1"

    seat: int


class CardDealt(RoundEvent):
    TOPIC = "card.dealt.v1"

    card: str
    seat: int | None = Field(None, description="None is the dealer")


class DecisionMade(RoundEvent):
    TOPIC = "decision.made.v1"

    seat: int
    action: Action
    amount_cents: int | None = None


class DisplayRead(RoundEvent):
    """What the table's display showed, which then values the round's prizes."""

    TOPIC = "display.read.v1"

    jackpot: str
    displayed_cents: int


class WagerSettled(RoundEvent):
    """A payout, a push or a loss. Net amounts are the player's, stake excluded."""

    TOPIC = "wager.settled.v1"

    table: str
    wager: str
    staked_cents: int
    seat: int | None = None
    net_due_cents: int | None = Field(None, description="None where the record does not determine it")
    net_paid_cents: int | None = None
    presumed: bool = Field(False, description="Nobody saw the payout, so it is taken to be what was due")
    award: str | None = None
    prize: str | None = Field(
        None, description="Set where the winnings are paid as a prize, not from the tray"
    )


class RoundClosed(RoundEvent):
    TOPIC = "round.closed.v1"


class RoundFile(State):
    KIND = "round"

    seals: tuple[int, ...]  # every entry that is part of the round
    digest: str | None = None


@folds(RoundOpened)
def _opened(books: Books, event: RoundOpened, heading: Heading) -> None:
    books.put(event.round, RoundFile(seals=(heading.seal,), digest=event.digest))


def file_under(books: Books, round: str, heading: Heading) -> None:
    """For the folds of later entries that belong to a round: its live messages, corrections and prizes."""
    filed = books.get(RoundFile, round)
    if filed and heading.seal not in filed.seals:
        books.put(round, filed.model_copy(update={"seals": (*filed.seals, heading.seal)}))
