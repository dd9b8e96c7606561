"""Taking jackpot wagers: each is registered, and part of it accrues."""

from ledger.desk import Desk
from ledger.house.setup import TableSetup, jackpot_at
from ledger.jackpots.movements import Jackpot, MeterIncremented, SensorRegistered
from ledger.money import MICROS_PER_CENT


def take_wagers(
    desk: Desk,
    table: TableSetup,
    sensor: int,
    *,
    count: int = 1,
    round: str | None = None,
    seat: int | None = None,
) -> None:
    """Register `count` wagers on a table's sensor, at the rates in force when they were made."""
    setup = jackpot_at(desk.books, table.jackpots[sensor - 1], desk.at)
    staked_cents = setup.wager_cents * count
    desk.record(
        SensorRegistered(
            jackpot=setup.name,
            day=desk.day,
            wagers=count,
            table=table.name,
            sensor=sensor,
            staked_cents=staked_cents,
            round=round,
            seat=seat,
        )
    )
    if setup.kind == "house":
        return
    meter = desk.books.one(Jackpot, setup.name).meter_micros
    accrued = to_meter = staked_cents * setup.meter_rate_bp
    if setup.cap_cents is not None:
        to_meter = min(accrued, max(setup.cap_cents * MICROS_PER_CENT - meter, 0))
    desk.record(
        MeterIncremented(
            jackpot=setup.name,
            day=desk.day,
            meter_micros=to_meter,
            reserve_micros=staked_cents * setup.reserve_rate_bp + accrued - to_meter,
            meter_after_micros=meter + to_meter,
            table=table.name,
            round=round,
        )
    )
