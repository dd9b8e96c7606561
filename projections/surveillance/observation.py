"""One thing that the surveillance report looked at."""

from typing import Literal, NamedTuple


class Observation(NamedTuple):
    check: Literal["mispays", "shoe", "award"]
    subject: str
    observed: int
    out_of: int
    expected: float
    detail: str
    tail: float | None  # the chance of a count so extreme, uncorrected. None where chance has no part in it
    table: str | None = None
    dealer_id: str | None = None
    seat: int | None = None
    amount_cents: int | None = None
    impossible: bool = False


class Survey(NamedTuple):
    observations: list[Observation]
    comparisons: int  # every tail that was looked at, listed or not
