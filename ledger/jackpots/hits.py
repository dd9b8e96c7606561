"""Valuing percentage awards, taking them off the meter, and reseeding it."""

from collections.abc import Sequence
from typing import NamedTuple

from ledger.desk import Desk
from ledger.house.setup import JackpotSetup
from ledger.jackpots.movements import Jackpot, MeterHit, MeterSeeded, ShortfallFunded
from ledger.jackpots.moving import leaving_day, move
from ledger.money import MICROS_PER_CENT, WHOLE_BP, whole_cents


class Winner(NamedTuple):
    prize: str
    share_bp: int


def hit(
    desk: Desk, setup: JackpotSetup, winners: Sequence[Winner], shown_cents: int | None = None
) -> dict[str, int]:
    """Each winner's prize in cents. They come in the order of payment, highest seat first.

    `shown_cents` is what the table's display showed, where the record states it.
    """
    if setup.kind == "house":
        for winner in winners:
            posted = setup.prize_cents
            move(
                desk,
                MeterHit(
                    jackpot=setup.name,
                    day=desk.day,
                    hits=1,
                    prize=winner.prize,
                    share_bp=winner.share_bp,
                    displayed_cents=posted,
                ),
            )
        return {winner.prize: setup.prize_cents * winner.share_bp // WHOLE_BP for winner in winners}

    prizes = {}
    shown = desk.books.one(Jackpot, setup.name).displayed_cents if shown_cents is None else shown_cents
    for turn in _turns(winners, share=setup.winners_share):
        share_bp = turn[0].share_bp
        each = shown * share_bp // WHOLE_BP // len(turn)
        on_meter = desk.books.one(Jackpot, setup.name).displayed_cents * share_bp // WHOLE_BP // len(turn)
        for winner in turn:
            _take(desk, setup, winner, each, shown, shortfall_cents=max(each - on_meter, 0))
            prizes[winner.prize] = each
        shown -= each * len(turn)
        if share_bp == WHOLE_BP:
            _reseed(desk, setup, turn[-1].prize)
            shown += setup.seed_cents
    return prizes


def _turns(winners: Sequence[Winner], *, share: bool) -> list[list[Winner]]:
    if not share:
        return [[winner] for winner in winners]
    shares = dict.fromkeys(winner.share_bp for winner in winners)
    return [[winner for winner in winners if winner.share_bp == share_bp] for share_bp in shares]


def _take(
    desk: Desk, setup: JackpotSetup, winner: Winner, cents: int, shown: int, shortfall_cents: int
) -> None:
    day = leaving_day(desk, setup.name)
    if shortfall_cents:
        funded = shortfall_cents * MICROS_PER_CENT
        move(desk, ShortfallFunded(jackpot=setup.name, day=day, meter_micros=funded, prize=winner.prize))
    move(
        desk,
        MeterHit(
            jackpot=setup.name,
            day=day,
            meter_micros=-cents * MICROS_PER_CENT,
            payable_micros=cents * MICROS_PER_CENT,
            hits=1,
            prize=winner.prize,
            share_bp=winner.share_bp,
            displayed_cents=shown,
        ),
    )


def _reseed(desk: Desk, setup: JackpotSetup, prize: str) -> None:
    jackpot = desk.books.one(Jackpot, setup.name)
    from_reserve = min(setup.seed_cents, whole_cents(jackpot.reserve_micros))
    move(
        desk,
        MeterSeeded(
            jackpot=setup.name,
            day=jackpot.last_day,
            meter_micros=setup.seed_cents * MICROS_PER_CENT,
            reserve_micros=-from_reserve * MICROS_PER_CENT,
            seed_advanced_micros=(setup.seed_cents - from_reserve) * MICROS_PER_CENT,
            prize=prize,
        ),
    )
