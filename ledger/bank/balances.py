"""The balances that the bank states, against which the imported lines are proved."""

from datetime import date

from pydantic import Field

from ledger.bank.events import BalanceStated
from ledger.bank.lines import StatedBalance
from ledger.bank.reconciliation import lines_balance_cents
from ledger.command import Paperwork, Role
from ledger.desk import Desk
from ledger.escrow.account import account
from ledger.forms import Day, SignedDollars
from ledger.money import dollars
from ledger.refusal import Refusal


class StateBalance(Paperwork):
    """Copy a closing balance from the bank's statement, where the imported file gives none for that day."""

    NAME = "bank balance"
    ROLES = (Role.ACCOUNTANT,)
    ARGUMENTS = ("day", "balance")

    day: Day = Field(description="The statement's last day")
    balance: SignedDollars = Field(description="The bank's balance at the end of that day")

    def decide(self, desk: Desk) -> None:
        since = account(desk.books).since
        if not since <= self.day <= bank_today(desk):
            raise Refusal(
                f"The day must be from {since}, when the account was taken up, to today.", field="day"
            )
        was = stated_cents(desk, self.day)
        if was not in (None, self.balance) and not self.reason:
            raise Refusal(
                f"The balance on {self.day} is recorded as {dollars(was or 0)}. Give the reason for changing it.",
                field="reason",
            )
        if was != self.balance:
            desk.record(BalanceStated(day=self.day, balance_cents=self.balance, typed=True))
        desk.say(f"The bank's balance at the end of {self.day} was {dollars(self.balance)}.")
        compare_balance(desk, self.day, self.balance)


def stated_cents(desk: Desk, day: date) -> int | None:
    stated = desk.books.get(StatedBalance, str(day))
    return stated.cents if stated else None


def compare_balance(desk: Desk, day: date, cents: int) -> None:
    if (by_lines := lines_balance_cents(desk.books, day)) != cents:
        desk.warn(
            f"The bank has {dollars(cents)} at the end of {day}, but the opening balance and the imported lines "
            f"come to {dollars(by_lines)}. A statement may be missing, or the opening balance wrong."
        )


def bank_today(desk: Desk) -> date:
    return desk.clock.local(desk.now).date()
