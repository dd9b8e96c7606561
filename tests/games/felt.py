"""States a round as text. Amounts are in dollars."""

from decimal import Decimal

from ledger.games.approval import approve_sensor, approve_table
from ledger.games.deal import Deal, Seat
from ledger.games.notation import parse_cards, parse_play
from ledger.games.settlement import settle


def cents(dollars):
    return int(Decimal(str(dollars)) * 100)


def table(game="21_plus_3", decks=6, **choices):
    return approve_table(game=game, decks=decks, **choices)[0]


def sensor(paytable, wager=1, name="j", **choices):
    return approve_sensor(name, paytable=paytable, wager_cents=cents(wager), **choices)


def seat(play, main=10, sensors=(), lammer=False, **wagers):
    wagers = {name.lstrip("_"): cents(amount) for name, amount in {"main": main, **wagers}.items() if amount}
    return Seat(0, wagers, tuple(sensors), parse_play(play), lammer)


def deal(dealer, *seats):
    seats = (seat(each) if isinstance(each, str) else each for each in seats)
    return Deal(parse_cards(dealer), tuple(each._replace(number=n) for n, each in enumerate(seats, start=1)))


class Round:
    def __init__(self, at, dealer, *seats, **limit):
        self.outcomes, self.breaches = settle(at, deal(dealer, *seats), **limit)
        self.kinds = [breach.kind for breach in self.breaches]
        self.details = " | ".join(breach.detail for breach in self.breaches)

    def outcome(self, wager="main", seat=1):
        (found,) = [each for each in self.outcomes if (each.seat, each.wager) == (seat, wager)]
        return found

    def net(self, wager="main", seat=1):
        due = self.outcome(wager, seat).net_due_cents
        return None if due is None else due / 100

    def by_seat(self, wager):
        return {each.seat: each.net_due_cents / 100 for each in self.outcomes if each.wager == wager}


def lawful(at, dealer, *seats):
    played = Round(at, dealer, *seats)
    assert played.breaches == []
    return played


def assert_forbidden(at, dealer, play, because):
    played = Round(at, dealer, play)
    assert played.kinds == ["illegal_play"]
    assert because in played.details
    assert played.net() is None
