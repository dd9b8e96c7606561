"""A round that is told one message at a time, from its opening until it is settled or voided."""

from datetime import date, datetime

from pydantic import Field

from ledger.books import Books, State, folds
from ledger.event import Heading
from ledger.rounds.events import RoundEvent, RoundVoided, file_under


class LiveEvent(RoundEvent):
    table: str


class RoundWentLive(LiveEvent):
    """The rest of the round follows in later entries."""

    TOPIC = "round.went_live.v1"


class RoundContinued(LiveEvent):
    """The first event of each later entry of a live round."""

    TOPIC = "round.continued.v1"


class PayoutSeen(RoundEvent):
    """What the dealer settled, stake excluded. It is judged when the round closes."""

    TOPIC = "payout.seen.v1"

    seat: int
    wager: str
    net_paid_cents: int = 0


class LiveRoundEnded(LiveEvent):
    """Its settlement follows in the same entry."""

    TOPIC = "round.live_ended.v1"

    by_hand: bool = Field(False, description="Staff finished it, because the table did not")


class OpenRound(State):
    KIND = "open round"

    table: str
    opened_at: datetime
    day: date


class RoundInPlay(State):
    """By table: its latest live round, while that is open."""

    KIND = "round in play"

    round: str


@folds(RoundWentLive)
def _went_live(books: Books, event: RoundWentLive, heading: Heading) -> None:
    books.put(event.round, OpenRound(table=event.table, opened_at=heading.at, day=heading.day))
    books.put(event.table, RoundInPlay(round=event.round))


@folds(RoundContinued)
def _continued(books: Books, event: RoundContinued, heading: Heading) -> None:
    file_under(books, event.round, heading)


@folds(LiveRoundEnded, RoundVoided)
def _ended(books: Books, event: RoundEvent, _: Heading) -> None:
    if opened := books.get(OpenRound, event.round):
        books.drop(OpenRound, event.round)
        if books.get(RoundInPlay, opened.table) == RoundInPlay(round=event.round):
            books.drop(RoundInPlay, opened.table)
