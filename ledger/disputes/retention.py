"""How long the video of a disputed hand must be kept (WAC 230-15-319)."""

from datetime import date, timedelta
from typing import NamedTuple

from ledger.money import dollars

LARGE_JACKPOT_CENTS = 3_000_00


class Retention(NamedTuple):
    through: date | None  # the last gaming day on which it must still exist; None has no end yet
    rule: str
    words: str


def video_retention(
    played_on: date, *, jackpot_cents: int = 0, paid_on: date | None = None, held: bool = False
) -> Retention:
    """`paid_on` is the day on which the last of the jackpot was paid."""
    if held:
        return Retention(None, "WAC 230-15-319(2)(c)", "Keep the video for as long as the commission asks")
    if jackpot_cents < LARGE_JACKPOT_CENTS:
        through = played_on + timedelta(days=7)
        words = f"Keep the video through gaming day {through}: seven gambling days"
        return Retention(through, "WAC 230-15-319(2)(a)", words)
    why = f"thirty days after the payout of a jackpot of {dollars(LARGE_JACKPOT_CENTS)} or more"
    if paid_on is None:
        return Retention(None, "WAC 230-15-319(2)(b)(ii)", f"Keep the video until {why}")
    through = max(played_on, paid_on) + timedelta(days=30)
    return Retention(
        through, "WAC 230-15-319(2)(b)(ii)", f"Keep the video through gaming day {through}: {why}"
    )
