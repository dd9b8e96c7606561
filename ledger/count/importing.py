"""Entering the counts of whole days at once."""

from pydantic import Field

from ledger.command import Paperwork
from ledger.count.boxes import BoxCount, SlipNumbers, slips_in, void_slips
from ledger.count.entering import COUNT_TEAM
from ledger.count.slips import flag_gaps
from ledger.count.trays import compare_openers
from ledger.desk import Desk
from ledger.forms import Whole
from ledger.money import dollars
from ledger.refusal import Refusal

MAX_ROWS = 10_000


class CountLine(BoxCount):
    line: Whole | None = Field(None, description="Its line in the file")
    void_slips: SlipNumbers = Field((), description="Fill or credit slips that were marked void")


class ImportCounts(Paperwork):
    """Enter the counts of whole days at once: all of them, or none. Counts already entered are passed over."""

    NAME = "count import"
    ROLES = COUNT_TEAM

    lines: tuple[CountLine, ...] = Field(
        min_length=1, max_length=MAX_ROWS, description="One for each drop box"
    )
    source: str = Field("The count", max_length=1000, description="The file's name, for messages")
    notes: tuple[str, ...] = Field((), max_length=100, description="What was assumed in reading the file")

    def decide(self, desk: Desk) -> None:
        entered = []
        for number, line in sorted(enumerate(self.lines, 1), key=lambda each: each[1].day):
            try:
                count, is_new = line.enter(desk)
                void_slips(desk, slips_in(line.void_slips, "fill"), line.day)
            except Refusal as refusal:
                raise type(refusal)(
                    f"{self.source}, line {line.line or number}: {refusal.message} Nothing was recorded.",
                    rule=refusal.rule,
                    field="lines",
                ) from None
            if is_new:
                entered.append(count)
        for table, day in dict.fromkeys((count.table, count.counted_day) for count in entered):
            compare_openers(desk, table, day)
        flag_gaps(desk, max(line.day for line in self.lines))
        for note in self.notes:
            desk.warn(note)
        if late := [count for count in entered if count.day != count.counted_day]:
            desk.warn(f"The counts of closed days, {len(late):,} in all, are booked on {late[0].day}.")
        repeats = len(self.lines) - len(entered)
        drop = sum(count.figures.drop_cents for count in entered)
        win = sum(count.figures.win_cents for count in entered)
        desk.say(
            f"Counts entered: {len(entered):,}, with drop {dollars(drop)} and win {dollars(win)}."
            + (f" Already entered: {repeats:,}." if repeats else ""),
            entered=len(entered),
            repeats=repeats,
        )
