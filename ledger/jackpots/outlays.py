"""Paying a jackpot's money to someone outside the card room."""

from ledger.bank.matching import match_up
from ledger.desk import Desk
from ledger.escrow.account import check_unused
from ledger.escrow.taking_up import book_opening
from ledger.jackpots.movements import Outlay
from ledger.jackpots.moving import move


def pay_out(desk: Desk, outlay: Outlay, field: str = "check") -> None:
    """A statement may already show an escrow check, which would count twice until the two were matched."""
    if outlay.via != "escrow":
        move(desk, outlay)
        return
    check_unused(desk.books, outlay.check, field)
    move(desk, outlay)
    book_opening(desk)
    match_up(desk)
