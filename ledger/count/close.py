"""Closing the gaming day."""

from pydantic import Field

from ledger.books import Books, folds
from ledger.command import Paperwork, Role
from ledger.count.events import DayClosed
from ledger.days import ONE_DAY, ClosedDays
from ledger.desk import Desk
from ledger.event import Heading
from ledger.forms import Day
from ledger.refusal import Refusal


@folds(DayClosed)
def _closed(books: Books, event: DayClosed, _: Heading) -> None:
    books.put("", ClosedDays(through=event.through))


class CloseDay(Paperwork):
    """Close a gaming day, and any before it that are still open. This cannot be undone."""

    NAME = "day close"
    ROLES = (Role.ACCOUNTANT,)
    ARGUMENTS = ("day",)

    day: Day = Field(description="The last gaming day to close")

    def decide(self, desk: Desk) -> None:
        closed = desk.books.one(ClosedDays).through
        if closed and self.day <= closed:
            desk.say(f"The days through {closed} are already closed.", through=str(closed))
            return
        ends_at = desk.clock.start_of(self.day + ONE_DAY)
        if min(desk.at, desk.now) < ends_at:
            raise Refusal(
                f"The gaming day {self.day} cannot be closed before it ends, at {desk.clock.show(ends_at)}.",
                field="day",
            )
        desk.record(DayClosed(through=self.day))
        desk.say(f"The days through {self.day} are closed.", through=str(self.day))
