"""Set-up as events, and what was in force at any time. The pays are stored, not just the paytables' names."""

from collections.abc import Sequence
from datetime import date, datetime, time
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

from pydantic import Field

from ledger.books import Books, State, folds
from ledger.days import GamingClock, gaming_clock
from ledger.event import Event, Heading, Record
from ledger.games.table import STATE_LIMIT_CENTS, Sensor, Table
from ledger.refusal import NotFound, choices


class HouseSetup(Record):
    name: str
    timezone: str
    day_starts: time
    state_wager_limits_cents: dict[date, int] = Field({}, description="By the first day on which each holds")

    @property
    def clock(self) -> GamingClock:
        return gaming_clock(self.timezone, self.day_starts)

    def state_wager_limit_cents(self, at: datetime) -> int:
        since = [first for first in self.state_wager_limits_cents if first <= self.clock.local(at).date()]
        return self.state_wager_limits_cents[max(since)] if since else STATE_LIMIT_CENTS


class PostedAward(Record):
    """An award of a jackpot on a game that Pitbook has no engine for: a share of the meter, or an amount."""

    award: str
    share_bp: int = 0
    amount_cents: int = 0


class SecondarySetup(Record):
    """A displayed jackpot beside the primary. Its award row wins all of it (WAC 230-15-680(3))."""

    name: str
    award: str
    seed_cents: int = 0
    meter_rate_bp: int = 0
    cap_cents: int | None = None


class Rates(Record):
    """The parts of a jackpot wager that accrue, in hundredths of a percent."""

    meter_bp: int = 0
    reserve_bp: int = 0
    secondary_bp: dict[str, int] = {}

    @cached_property
    def key(self) -> str:
        return self.model_dump_json()


class JackpotSetup(Record):
    name: str
    kind: Literal["progressive", "house"]
    wager_cents: int
    sensor: Sensor | None = Field(None, description="Its paytable, unless its awards are posted by the house")
    awards: tuple[PostedAward, ...] = ()
    seed_cents: int = 0
    meter_rate_bp: int = 0
    reserve_rate_bp: int = 0
    cap_cents: int | None = None
    prize_cents: int = Field(0, description="A house jackpot's posted prize")
    winners_share: bool = Field(False, description="Winners in one round share equally, not in turn")
    secondaries: tuple[SecondarySetup, ...] = ()

    @cached_property
    def rates(self) -> Rates:
        return Rates(
            meter_bp=self.meter_rate_bp,
            reserve_bp=self.reserve_rate_bp,
            secondary_bp={each.name: each.meter_rate_bp for each in self.secondaries},
        )

    @property
    def meters(self) -> "tuple[JackpotSetup | SecondarySetup, ...]":
        return (self, *self.secondaries)

    def meter(self, secondary: str | None) -> "JackpotSetup | SecondarySetup":
        """The seed, rate and cap of one of its meters. A secondary that it no longer has gets none."""
        if secondary is None:
            return self
        found = (each for each in self.secondaries if each.name == secondary)
        return next(found, None) or SecondarySetup(name=secondary, award="")

    def secondary_for(self, award: str | None) -> str | None:
        return next((each.name for each in self.secondaries if each.award == award), None)


class TableSetup(Record):
    name: str
    game: str
    jackpots: tuple[str, ...] = Field((), description="By sensor, the first being sensor 1")
    play: Table | None = Field(None, description="None for a game that Pitbook has no engine for")


class Configured(Event):
    SPELLED_OUT = True

    effective_at: datetime | None = Field(description="None covers all earlier time")

    if TYPE_CHECKING:  # each kind has its own, as its last field
        setup: Record | None


class HouseConfigured(Configured):
    TOPIC = "house.configured.v1"

    setup: HouseSetup


class JackpotConfigured(Configured):
    TOPIC = "jackpot.configured.v1"

    jackpot: str
    setup: JackpotSetup | None = Field(description="None takes it out of the set-up")


class TableConfigured(Configured):
    TOPIC = "table.configured.v1"

    table: str
    setup: TableSetup | None = Field(description="None takes it out of the set-up")


class HouseHistory(State):
    KIND = "house set-up"

    versions: tuple[HouseConfigured, ...] = ()


class JackpotHistory(State):
    KIND = "jackpot set-up"

    versions: tuple[JackpotConfigured, ...] = ()


class TableHistory(State):
    KIND = "table set-up"

    versions: tuple[TableConfigured, ...] = ()


@folds(HouseConfigured)
def _house_configured(books: Books, event: HouseConfigured, _: Heading) -> None:
    books.change(HouseHistory, versions=(*books.one(HouseHistory).versions, event))


@folds(JackpotConfigured)
def _jackpot_configured(books: Books, event: JackpotConfigured, _: Heading) -> None:
    key = event.jackpot.casefold()
    books.change(JackpotHistory, key, versions=(*books.one(JackpotHistory, key).versions, event))


@folds(TableConfigured)
def _table_configured(books: Books, event: TableConfigured, _: Heading) -> None:
    key = event.table.casefold()
    books.change(TableHistory, key, versions=(*books.one(TableHistory, key).versions, event))


C = TypeVar("C", bound=Configured)


def in_force(versions: Sequence[C], at: datetime) -> C | None:
    """The last one recorded that had taken effect."""
    for version in reversed(versions):
        if version.effective_at is None or version.effective_at <= at:
            return version
    return None


def house_at(books: Books, at: datetime) -> HouseSetup:
    version = in_force(books.one(HouseHistory).versions, at)
    if version is None:
        raise NotFound("This ledger has no set-up yet. Run `pitbook setup HOUSE.toml`.")
    return version.setup


def table_at(books: Books, name: str, at: datetime, field: str = "table") -> TableSetup:
    """By its name in any letter case."""
    versions = books.one(TableHistory, name.casefold()).versions
    version = in_force(versions, at)
    if version and version.setup:
        return version.setup
    if not versions:
        known = (history.versions[0].table for history in books.all(TableHistory).values())
        raise NotFound(f"The table {name!r} is not known. {choices(name, known)}", field=field)
    clock = house_at(books, at).clock
    cure = "" if version else f" To load its history, give it since = {clock.day_of(at)} in the house file."
    raise NotFound(f"The table {name} was not in the set-up at {clock.show(at)}.{cure}", field=field)


def jackpot_at(books: Books, name: str, at: datetime, field: str = "jackpot") -> JackpotSetup:
    """By its name in any letter case. Before it was set up, or after it was taken out, its nearest set-up."""
    versions = books.one(JackpotHistory, name.casefold()).versions
    if (current := in_force(versions, at)) and current.setup:
        return current.setup
    versions = tuple(each for each in versions if each.setup)
    if not versions:
        known = (history.versions[0].jackpot for history in books.all(JackpotHistory).values())
        raise NotFound(f"The jackpot {name!r} is not known. {choices(name, known)}", field=field)
    setup = (in_force(versions, at) or versions[0]).setup
    assert setup is not None
    return setup


def tables_at(books: Books, at: datetime) -> list[TableSetup]:
    versions = (in_force(history.versions, at) for history in books.all(TableHistory).values())
    return [version.setup for version in versions if version and version.setup]


def jackpots_at(books: Books, at: datetime) -> list[JackpotSetup]:
    versions = (in_force(history.versions, at) for history in books.all(JackpotHistory).values())
    return [version.setup for version in versions if version and version.setup]
