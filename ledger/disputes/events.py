"""The events of a dispute's case, and of a span of rounds that is marked as affected."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from ledger.event import Event, TextRef

Winner = Literal["player", "house", "withdrawn"]
Source = Literal["table", "cage", "check"]
Ground = Literal["winnings", "goodwill"]


class CaseEvent(Event):
    case: str


class CaseOpened(CaseEvent):
    TOPIC = "case.opened.v1"

    table: str
    played_at: datetime = Field(description="When the hand in dispute was dealt, in UTC")
    claim: TextRef
    round: str | None = Field(None, description="None where the ledger holds no round for the hand")
    seat: int | None = None
    player: TextRef | None = None
    claimed_cents: int | None = None
    jackpot: str | None = Field(None, description="Set where the player claims an award from its meter")
    prize: str | None = None


class EvidenceNoted(CaseEvent):
    TOPIC = "case.evidence_noted.v1"

    camera: str | None = None
    start_at: datetime | None = None
    end_at: datetime | None = None
    file: TextRef | None = None
    sha256: str | None = None
    note: TextRef | None = None


class HandReviewed(CaseEvent):
    """The hand as the video shows it, in a round record's notation. It changes no round."""

    TOPIC = "case.hand_reviewed.v1"

    dealer: str = ""
    plays: dict[str, str] = Field({}, description="By seat")
    wagers_cents: dict[str, int] = Field({}, description="By SEAT.WAGER")
    sensors: dict[str, tuple[int, ...]] = Field({}, description="The lit ones, by seat")


class VideoHeld(CaseEvent):
    """The commission asked for the case's recordings to be kept, or said that they need no longer be."""

    TOPIC = "case.video_held.v1"

    agent: str
    released: bool = False


class CaseResolved(CaseEvent):
    TOPIC = "case.resolved.v1"

    outcome: Winner
    decision: TextRef
    owed_cents: int = Field(0, description="What the house is to make good. It is booked when it is paid")
    prize: str | None = Field(None, description="The prize through which a jackpot is paid")


class CaseReopened(CaseEvent):
    TOPIC = "case.reopened.v1"


class MakeGoodPaid(CaseEvent):
    """The house's own money, paid to a player. It never comes from a jackpot."""

    TOPIC = "case.make_good_paid.v1"

    table: str
    amount_cents: int
    paid_from: Source = Field(description="The table's tray, the cage's cash, or the operating account")
    ground: Ground = Field(description="Winnings that the table should have paid, or a gift")
    check: str | None = None


class SpanMarked(Event):
    """The rounds of one table between two times, both included, are in doubt. Their settlements stand."""

    TOPIC = "span.marked.v1"

    span: str
    table: str
    start_at: datetime
    end_at: datetime
    cause: TextRef
    shoe_id: str | None = None
    dealer_id: str | None = None
    case: str | None = None


class SpanLifted(Event):
    TOPIC = "span.lifted.v1"

    span: str
