"""The table part-way through a round: for a replay to draw, and for a simulator to play on from."""

from typing import Literal, NamedTuple, get_args

from ledger.games.deal import Action, Card, Deal, Decision, Seat
from ledger.games.hand import DealerHand, Hand, read_dealer
from ledger.games.play import Play
from ledger.games.table import STATE_LIMIT_CENTS, Table

Status = Literal["waiting", "playing", "stood", "blackjack", "won", "bust", "surrendered", "rescued"]


class HandView(NamedTuple):
    cards: tuple[Card, ...]
    total: int
    soft: bool
    stake_cents: int
    status: Status


class SeatView(NamedTuple):
    number: int
    hands: tuple[HandView, ...]
    turn: int  # the hand in play, counted from 0
    decisions: tuple[Action, ...]  # the legal ones now; empty where there is no choice
    needs_card: bool  # a card comes next. With no decisions either, the seat is done
    fault: str | None  # the first forbidden step; the hands stop just before it


class Position(NamedTuple):
    dealer: HandView
    seats: tuple[SeatView, ...]


def position(
    table: Table, deal: Deal, *, over: bool = False, state_limit_cents: int = STATE_LIMIT_CENTS
) -> Position:
    """The hands of a deal that may be cut off at any move. Say `over` if no more moves will come."""
    dealer = read_dealer(deal.dealer, table.plays.hits_soft_17)
    maximum_cents = table.maximum_cents("main", state_limit_cents)
    seats = []
    passed = over or len(deal.dealer) > 2
    for seat in reversed(deal.seats):
        seats.append(_seat(seat, Play(table.plays, seat, dealer.blackjack, maximum_cents), passed))
        passed = passed or len(seat.play) > 2
    view = HandView(deal.dealer, dealer.total, dealer.soft, 0, _dealer_status(dealer))
    return Position(view, tuple(reversed(seats)))


def _seat(seat: Seat, play: Play, passed: bool) -> SeatView:
    """Once the turn has passed a seat, a "stand" that it could leave unsaid is taken as said."""
    legal = tuple(action for action in get_args(Action) if not play.objection(Decision(action)))
    decisions = () if play.fault or (play.may_move_on and (passed or legal == ("stand",))) else legal
    needs_card = not play.fault and not decisions and bool(play.owed or play.turn + 1 < len(play.hands))
    hands = []
    for place, hand in enumerate(play.hands):
        if place > play.turn:
            status: Status = "waiting"
        elif place == play.turn and (play.owed or decisions or play.fault):
            status = "playing"
        else:
            status = _ending(play, hand)
        hands.append(HandView(tuple(hand.cards), hand.total, hand.soft, hand.stake_cents, status))
    return SeatView(seat.number, tuple(hands), play.turn, decisions, needs_card, play.fault)


def _ending(play: Play, hand: Hand) -> Status:
    if hand.total > 21:
        return "bust"
    if hand.blackjack:
        return "blackjack"
    if hand.ended in ("surrender", "rescue"):
        return "surrendered" if hand.ended == "surrender" else "rescued"
    return "won" if play.game.wins_at_once(hand) else "stood"


def _dealer_status(dealer: DealerHand) -> Status:
    if dealer.blackjack:
        return "blackjack"
    if dealer.total > 21:
        return "bust"
    return "playing" if dealer.must_draw else "stood"
