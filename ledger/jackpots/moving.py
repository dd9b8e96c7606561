"""The one way to move a jackpot's money."""

from datetime import date

from ledger.desk import Desk
from ledger.jackpots.movements import Jackpot, Movement
from ledger.money import MICROS_PER_CENT


def move(desk: Desk, movement: Movement) -> None:
    """Record a movement with the meter that it leaves, so that a replay needs no other round."""
    if movement.meter_micros:
        before = desk.books.one(Jackpot, movement.jackpot).meter(movement.secondary)
        movement = movement.model_copy(update={"meter_after_micros": before + movement.meter_micros})
    desk.record(movement)
    after = desk.books.one(Jackpot, movement.jackpot)
    assert (
        min(
            after.meter(movement.secondary),
            after.reserve_micros,
            after.payable_micros,
            after.seed_advanced_micros,
        )
        >= 0
    )


def leaving_day(desk: Desk, jackpot: str) -> date:
    """Money leaves no earlier than the day on which the last of it came, so no day's balance is negative."""
    return max(desk.day, desk.books.one(Jackpot, jackpot).last_day)


def within_cap(micros: int, meter_micros: int, cap_cents: int | None) -> int:
    """How much of an amount fits on a meter. The rest belongs in the reserve."""
    return micros if cap_cents is None else min(micros, max(cap_cents * MICROS_PER_CENT - meter_micros, 0))
