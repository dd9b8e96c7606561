"""The account as the books hold it."""

from datetime import date

from ledger.books import Books, State, folds
from ledger.escrow.events import AccountEntered
from ledger.event import Heading
from ledger.refusal import NotFound

RULE = "WAC 230-15-720(1)"
NOT_ENTERED = "The jackpot bank account has not been entered. Enter it with `pitbook escrow open`."


class Account(State):
    KIND = "escrow account"

    bank: str
    last_digits: str
    since: date
    opening_cents: int

    @property
    def title(self) -> str:
        return f"{self.bank}, account ending {self.last_digits}"


class Running(State):
    """Sums that the stop rule needs at every jackpot wager."""

    KIND = "escrow running"

    balance_cents: int = 0
    unexplained_out_cents: int = 0  # paid by the bank, and matched to nothing in the books


@folds(AccountEntered)
def _entered(books: Books, event: AccountEntered, _: Heading) -> None:
    books.put("", Account(**event.model_dump(exclude={"amount_cents"})))
    books.change(Running, balance_cents=books.one(Running).balance_cents + event.amount_cents)


def account(books: Books) -> Account:
    entered = books.get(Account)
    if entered is None:
        raise NotFound(NOT_ENTERED, rule=RULE)
    return entered
