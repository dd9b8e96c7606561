"""Where things stand at a seal: all that a checker needs in order to carry on from there.

The export and its check both fold events with this, so it can change only with the format's version.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple, Self

from pydantic import AwareDatetime

from ledger.event import Event, Heading, Record
from ledger.jackpots.movements import Movement
from ledger.prizes.events import (
    ConfiscationRemitted,
    Funding,
    PrizeAwarded,
    PrizeClosed,
    PrizePaid,
    PrizeReinstated,
    PrizeRejected,
    PrizeStep,
)
from ledger.rounds.events import RoundClosed, RoundOpened, RoundVoided
from ledger.store.encoding import decode, encode
from ledger.store.seals import GENESIS, Seal
from projections.exports.chain import SealLine

SUMS = ("meter_micros", "reserve_micros", "payable_micros", "seed_advanced_micros", "wagers", "hits")


@dataclass(slots=True)
class Balance:
    meter_micros: int = 0
    secondary_micros: dict[str, int] = field(default_factory=dict)
    reserve_micros: int = 0
    payable_micros: int = 0
    seed_advanced_micros: int = 0
    wagers: int = 0
    hits: int = 0

    def meter(self, secondary: str | None) -> int:
        return self.secondary_micros.get(secondary, 0) if secondary else self.meter_micros

    @property
    def secondaries_micros(self) -> int:
        return sum(self.secondary_micros.values())

    @property
    def liability_micros(self) -> int:
        return self.meter_micros + self.secondaries_micros + self.reserve_micros + self.payable_micros

    def take(self, moved: Movement) -> None:
        if moved.secondary:
            self.secondary_micros[moved.secondary] = self.meter(moved.secondary) + moved.meter_micros
        else:
            self.meter_micros += moved.meter_micros
        self.reserve_micros += moved.reserve_micros
        self.payable_micros += moved.payable_micros
        self.seed_advanced_micros += moved.seed_advanced_micros
        self.wagers += moved.wagers
        self.hits += moved.hits

    def plus(self, other: "Balance", sign: int = 1) -> "Balance":
        names = sorted({*self.secondary_micros, *other.secondary_micros})
        secondary = {name: self.meter(name) + sign * other.meter(name) for name in names}
        return Balance(
            secondary_micros={name: micros for name, micros in secondary.items() if micros},
            **{name: getattr(self, name) + sign * getattr(other, name) for name in SUMS},
        )


Balances = Mapping[str, Balance]


def summed(*parts: Balances, less: Balances | None = None) -> dict[str, Balance]:
    """By jackpot, in order, with nothing that is all zero: so equal sums are equal values."""
    total: dict[str, Balance] = defaultdict(Balance)
    for part, sign in (*((part, 1) for part in parts), (less or {}, -1)):
        for name, balance in part.items():
            total[name] = total[name].plus(balance, sign)
    return {name: total[name] for name in sorted(total) if total[name] != Balance()}


@dataclass(frozen=True)
class UnpaidPrize:
    jackpot: str | None
    funded_by: Funding
    unpaid_cents: int


class OpenRound(NamedTuple):
    at: datetime
    events: list[Event]


class CarriedEvent(Record):
    topic: str
    event: dict[str, Any]


class CarriedRound(Record):
    at: AwareDatetime
    events: list[CarriedEvent]


class StandingFile(Record):
    seal: SealLine
    jackpots: dict[str, Balance]
    unpaid_prizes: dict[str, UnpaidPrize]
    open_rounds: dict[str, CarriedRound]


@dataclass
class Standing:
    seal: Seal = GENESIS
    jackpots: dict[str, Balance] = field(default_factory=lambda: defaultdict(Balance))
    unpaid_prizes: dict[str, UnpaidPrize] = field(default_factory=dict)
    open_rounds: dict[str, OpenRound] = field(default_factory=dict)

    def take(self, event: Event, heading: Heading) -> OpenRound | None:
        """Gives the round that the event closes, if it closes one."""
        kinds = type(event).__mro__  # several times quicker than isinstance on pydantic's classes
        if Movement in kinds:
            assert isinstance(event, Movement)
            self.jackpots[event.jackpot].take(event)
        elif PrizeStep in kinds or PrizeAwarded in kinds:
            self._take_prize(event)
        round = event.__dict__.get("round", "")
        if RoundOpened in kinds:
            self.open_rounds[round] = OpenRound(heading.at, [])
        if round in self.open_rounds:
            self.open_rounds[round].events.append(event)
            if RoundClosed in kinds:
                return self.open_rounds.pop(round)
            if RoundVoided in kinds:
                del self.open_rounds[round]
        return None

    def differences(self, other: "Standing") -> list[str]:
        parts = {
            "seals": self.seal == other.seal,
            "balances": summed(self.jackpots) == summed(other.jackpots),
            "unpaid prizes": self.unpaid_prizes == other.unpaid_prizes,
            "open rounds": self.open_rounds == other.open_rounds,
        }
        return [name for name, same in parts.items() if not same]

    def as_file(self) -> StandingFile:
        return StandingFile(
            seal=SealLine.of(self.seal),
            jackpots=summed(self.jackpots),
            unpaid_prizes=dict(self.unpaid_prizes),
            open_rounds={
                round: CarriedRound(at=at, events=_carried(events))
                for round, (at, events) in self.open_rounds.items()
            },
        )

    @classmethod
    def from_file(cls, file: StandingFile) -> Self:
        rounds = {
            name: OpenRound(
                round.at, [decode(each.topic, json.dumps(each.event).encode()) for each in round.events]
            )
            for name, round in file.open_rounds.items()
        }
        return cls(
            file.seal.seal, defaultdict(Balance, summed(file.jackpots)), dict(file.unpaid_prizes), rounds
        )

    def _take_prize(self, event: Event) -> None:
        prizes = self.unpaid_prizes
        match event:
            case PrizeAwarded() | PrizeReinstated():
                prizes[event.prize] = UnpaidPrize(event.jackpot, event.funded_by, event.amount_cents)
            case PrizePaid() | ConfiscationRemitted() if prize := prizes.get(event.prize):
                prizes[event.prize] = replace(prize, unpaid_cents=prize.unpaid_cents - event.amount_cents)
                if prize.unpaid_cents == event.amount_cents:
                    del prizes[event.prize]
            case PrizeRejected() | PrizeClosed():
                prizes.pop(event.prize, None)


def _carried(events: Iterable[Event]) -> list[CarriedEvent]:
    return [CarriedEvent(topic=event.TOPIC, event=json.loads(encode(event))) for event in events]
