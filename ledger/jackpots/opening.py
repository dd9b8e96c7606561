"""What a house file may do to a jackpot: open it, change it, link it, or take it out once it is empty."""

from collections.abc import Sequence
from datetime import date

from ledger.books import Books, State, folds
from ledger.desk import Desk
from ledger.event import Heading
from ledger.games.approval import SetupError, jackpot_warnings
from ledger.house.file import JackpotEntry
from ledger.house.setup import JackpotSetup, TableSetup, jackpot_at
from ledger.jackpots.movements import BalanceCarriedOver, Jackpot, MeterSeeded
from ledger.jackpots.moving import move
from ledger.money import MICROS_PER_CENT, dollars, exact_dollars


class CarriedOver(State):
    KIND = "carried over"

    micros: tuple[int, int, int]  # meter, reserve, seed advanced


@folds(BalanceCarriedOver)
def _carried_over(books: Books, event: BalanceCarriedOver, _: Heading) -> None:
    books.put(
        event.jackpot,
        CarriedOver(micros=(event.meter_micros, event.reserve_micros, event.seed_advanced_micros)),
    )


def open_jackpot(desk: Desk, setup: JackpotSetup, entry: JackpotEntry, day: date) -> None:
    if entry.opening_meter is not None:
        meter, reserve, advanced = _opening_micros(entry)
        move(
            desk,
            BalanceCarriedOver(
                jackpot=setup.name,
                day=day,
                meter_micros=meter,
                reserve_micros=reserve,
                seed_advanced_micros=advanced,
            ),
        )
        desk.say(
            f"  {setup.name} opens with {exact_dollars(meter)} carried over, and {exact_dollars(reserve)} in reserve"
        )
    elif seed := setup.seed_cents * MICROS_PER_CENT:
        move(desk, MeterSeeded(jackpot=setup.name, day=day, meter_micros=seed, seed_advanced_micros=seed))
        desk.say(f"  {setup.name} opens with a seed of {dollars(setup.seed_cents)}, advanced by the house")
    _check_cap(desk, setup)


def check_change(desk: Desk, setup: JackpotSetup, entry: JackpotEntry) -> None:
    was = jackpot_at(desk.books, setup.name, desk.now)
    if setup.kind != was.kind:
        raise SetupError(
            "kind", f"{setup.name} is a {was.kind} jackpot and stays one. Give the new one a name of its own"
        )
    carried = desk.books.get(CarriedOver, setup.name)
    if entry.opening_meter is not None and (not carried or carried.micros != _opening_micros(entry)):
        raise SetupError(
            "opening_meter",
            "the opening balances are already recorded, and a house file cannot move a meter (WAC 230-15-695). "
            "Put them back as they were, or leave them out",
        )
    if setup.cap_cents != was.cap_cents:
        _check_cap(desk, setup)


def check_removal(desk: Desk, name: str) -> None:
    if held := desk.books.one(Jackpot, name).liability_micros:
        raise SetupError(
            "",
            f"is missing from the file, but still holds {exact_dollars(held)} for its players. It can leave "
            "the house file only once that has been distributed under an approved plan (WAC 230-15-710)",
        )


def check_links(desk: Desk, setup: JackpotSetup, tables: Sequence[TableSetup]) -> None:
    for table in tables:
        if setup.sensor and table.play and setup.kind == "progressive":
            warnings = jackpot_warnings(
                setup.sensor,
                table.play,
                seed_cents=setup.seed_cents,
                meter_rate_bp=setup.meter_rate_bp,
                reserve_rate_bp=setup.reserve_rate_bp,
            )
            for warning in warnings:
                desk.warn(f"jackpots.{setup.name}: {warning}")


def _check_cap(desk: Desk, setup: JackpotSetup) -> None:
    displayed = desk.books.one(Jackpot, setup.name).displayed_cents
    if setup.cap_cents is not None and setup.cap_cents < displayed:
        raise SetupError("cap", f"must be at least the meter, now {dollars(displayed)} (WAC 230-15-685(3))")


def _opening_micros(entry: JackpotEntry) -> tuple[int, int, int]:
    meter, reserve, advanced = (
        (cents or 0) * MICROS_PER_CENT
        for cents in (entry.opening_meter, entry.opening_reserve, entry.opening_seed_advanced)
    )
    return meter, reserve, advanced
