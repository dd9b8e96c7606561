"""What a jackpot collected on each day, and which deposit took it to the bank."""

from collections import deque
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from ledger.compliance.legal_time import period_end
from ledger.money import whole_cents

DAYS_TO_DEPOSIT = 7  # "at least weekly"


class Lot(NamedTuple):
    """Money of one jackpot and one day."""

    day: date
    cents: int
    jackpot: str
    advanced: bool  # put on by the house, not accrued from wagers
    deposited: date | None = None

    @property
    def due(self) -> date:
        return period_end(self.day, DAYS_TO_DEPOSIT)


def lots(
    jackpot: str,
    collected: Iterable[tuple[date, int]],
    deposits: Iterable[tuple[date, int]],
    *,
    advanced: bool,
) -> tuple[list[Lot], int]:
    """Deposits (in cents) take the oldest collections (in micros) first. Also gives the cents deposited beyond them.

    A fraction of a cent waits for the day that completes it. Money taken back comes off the latest days.
    """
    waiting: deque[Lot] = deque()
    micros = counted = 0
    for day, more in collected:
        micros += more
        if (cents := whole_cents(micros) - counted) > 0:
            waiting.append(Lot(day, cents, jackpot, advanced))
            counted += cents
        while cents < 0 and waiting:
            latest = waiting.pop()
            if latest.cents > -cents:
                waiting.append(latest._replace(cents=latest.cents + cents))
            counted -= min(latest.cents, -cents)
            cents += latest.cents
    banked, beyond = [], 0
    for dated, cents in deposits:
        while cents and waiting:
            oldest = waiting.popleft()
            if oldest.cents > cents:
                waiting.appendleft(oldest._replace(cents=oldest.cents - cents))
            banked.append(oldest._replace(cents=min(oldest.cents, cents), deposited=dated))
            cents -= banked[-1].cents
        beyond += cents
    return [*banked, *waiting], beyond + counted - whole_cents(micros)


def span(first: date, last: date) -> str:
    return f"on {first}" if first == last else f"from {first} to {last}"
