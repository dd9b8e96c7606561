"""What every command that moves the account's money does."""

from datetime import date

from ledger.days import first_open_day
from ledger.desk import Desk
from ledger.escrow.account import account
from ledger.escrow.events import AccountMoved
from ledger.escrow.position import position
from ledger.escrow.proposal import look_ahead
from ledger.money import dollars
from ledger.refusal import Refusal


def new_item(desk: Desk, letter: str) -> str:
    earlier = sum(isinstance(event, AccountMoved) for event in desk.events)
    return f"{letter}{desk.seal}-{earlier + 1}" if earlier else f"{letter}{desk.seal}"


def bank_day(desk: Desk) -> date:
    """The command's day on the calendar, which is the one that the bank keeps."""
    day, since = desk.clock.local(desk.at).date(), account(desk.books).since
    if day < since:
        raise Refusal(
            f"The account was taken up on {since}, so anything on {day} is in its opening balance. "
            "To begin earlier, run `pitbook escrow open` again.",
            field="at",
        )
    return day


def booking_day(desk: Desk, dated: date) -> date:
    """What is learned from a statement belongs to the day that the bank gave it, while that day is open."""
    return first_open_day(desk.books, min(dated, desk.day))


def warn_ahead(desk: Desk) -> None:
    held = position(desk.books)
    if warning := look_ahead(desk.books, held, desk.clock.day_of(desk.now)).warning:
        desk.warn(warning)
    if held.seized_cents:
        desk.warn(
            f"{dollars(held.seized_cents)} was seized. Record its deposit with `pitbook seizure replace`."
        )
