"""A prize's check that was lost, spoiled or entered under the wrong number. No money moves."""

from pydantic import Field

from ledger.bank.matching import match_up
from ledger.command import Countersigned, Role
from ledger.desk import Desk
from ledger.escrow.account import check_unused, plain_check
from ledger.escrow.flows import prize_check
from ledger.forms import Name
from ledger.prizes.events import CheckReissued
from ledger.prizes.prize import OnPrize, prize_of
from ledger.refusal import Refusal, choices

RULE = "WAC 230-15-720(3)"


class ReissueCheck(Countersigned, OnPrize):
    """Put another check, for the same amount, in the place of one that was lost, spoiled or misnumbered."""

    NAME = "prize reissue"
    ROLES = (Role.ACCOUNTANT, Role.CASHIER)

    was: Name = Field(description="The number that is recorded. If that check exists, stop its payment")
    check: Name = Field(description="The number of the check that takes its place")

    def decide(self, desk: Desk) -> None:
        prize = prize_of(desk.books, self.prize)
        was = next((each for each in prize.checks if plain_check(each) == plain_check(self.was)), None)
        if was is None:
            raise Refusal(
                f"{prize.id} has no check {self.was}. {choices(self.was, prize.checks)}",
                rule=RULE,
                field="was",
            )
        if item := prize_check(desk.books, prize.id, was):
            if item.match:
                raise Refusal(
                    f"The bank's statement shows check {was} as paid. If that match is wrong, run "
                    f"`pitbook bank unmatch {item.id}`.",
                    rule=RULE,
                    field="was",
                )
            check_unused(desk.books, self.check)
        desk.record(CheckReissued(**prize.step(desk), was=was, check=self.check))
        match_up(desk)
        desk.say(f"Check {self.check} takes the place of check {was} for {prize.id}.")
