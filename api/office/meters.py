"""What the displays show."""

from datetime import datetime

from pydantic import BaseModel, Field

from ledger.books import Books
from ledger.house.setup import JackpotSetup, TableSetup, house_at, jackpots_at, tables_at
from ledger.jackpots.movements import Jackpot
from ledger.money import plain, whole_cents
from ledger.refusal import NotFound, choices


class Meter(BaseModel):
    jackpot: str
    kind: str = Field(description="progressive or house")
    displayed: str = Field(description="In dollars: the meter cut to the cent, or a house jackpot's prize")
    secondary: dict[str, str] = Field(description="Its secondary meters in dollars, by name")
    tables: list[str]
    stopped: bool = Field(description="It must take no wagers")
    notices: list[str] = Field(description="To be shown to players word for word")


class Meters(BaseModel):
    house: str
    seal: int = Field(description="The last entry that these figures include")
    at: str = Field(description="When they were read, in the house's time")
    meters: list[Meter]
    sensors: dict[str, tuple[str, ...]] = Field(exclude=True)  # each table's jackpots

    def of_table(self, table: str | None) -> "Meters":
        """In the order of its sensors."""
        if table is None:
            return self
        by_name = {meter.jackpot: meter for meter in self.meters}
        for name, jackpots in self.sensors.items():
            if name.casefold() == table.casefold():
                return self.model_copy(update={"meters": [by_name[each] for each in jackpots]})
        raise NotFound(f"The table {table!r} is not known. {choices(table, self.sensors)}", field="table")


def read_meters(books: Books, seal: int, now: datetime) -> Meters:
    """From the books, which are current at every commit."""
    house, tables = house_at(books, now), tables_at(books, now)
    return Meters(
        house=house.name,
        seal=seal,
        at=house.clock.local(now).isoformat(timespec="seconds"),
        meters=[_meter(books, jackpot, tables, now) for jackpot in jackpots_at(books, now)],
        sensors={table.name: table.jackpots for table in tables},
    )


def _meter(books: Books, setup: JackpotSetup, tables: list[TableSetup], now: datetime) -> Meter:
    held = books.one(Jackpot, setup.name)
    return Meter(
        jackpot=setup.name,
        kind=setup.kind,
        displayed=plain(setup.prize_cents if setup.kind == "house" else held.displayed_cents),
        secondary={name: plain(whole_cents(micros)) for name, micros in held.secondary_micros.items()},
        tables=[table.name for table in tables if setup.name in table.jackpots],
        stopped=False,
        notices=[],
    )
