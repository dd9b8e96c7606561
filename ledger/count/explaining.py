"""Saying what lay behind a count's variance from the rounds.

A variance is no finding: it moves with each late round, and only the reports add the rounds up.
"""

from pydantic import Field

from ledger.command import Paperwork, Role
from ledger.count.events import VarianceExplained
from ledger.count.trays import table_day
from ledger.desk import Desk
from ledger.forms import Day, Dollars, Name, Text
from ledger.money import dollars
from ledger.refusal import NotFound, Refusal


class ExplainVariance(Paperwork):
    """Explain why a table's count differs from its rounds. A later explanation replaces this one."""

    NAME = "count explain"
    ROLES = (Role.ACCOUNTANT,)
    ARGUMENTS = ("table",)

    table: Name
    day: Day = Field(description="The gaming day whose play was counted")
    short: Dollars | None = Field(None, description="How much of the count's shortage this explains")
    over: Dollars | None = Field(None, description="How much of the count's overage this explains")
    explanation: Text = Field(description="What lay behind it")

    def decide(self, desk: Desk) -> None:
        counted = table_day(desk.books, self.table, self.day)
        if not counted.boxes:
            raise NotFound(
                f"{self.table} has no count for {self.day}. See the variances report.", field="day"
            )
        if (self.short is None) == (self.over is None):
            raise Refusal("Give the amount that is explained, as either short or over.", field="short")
        cents = (self.over or 0) - (self.short or 0)
        desk.record(
            VarianceExplained(
                table=counted.table,
                counted_day=self.day,
                variance_cents=cents,
                explanation=desk.keep(self.explanation),
            )
        )
        desk.say(f"{counted.table} on {self.day}: a variance of {dollars(cents)} is explained.")
