"""Turning a round's percentage awards, and its other large pays, into prizes."""

from collections.abc import Mapping, Sequence

from ledger.desk import Desk
from ledger.games.deal import Outcome
from ledger.house.setup import TableSetup, jackpot_at
from ledger.jackpots.hits import Winner, hit
from ledger.jackpots.movements import Jackpot
from ledger.prizes.events import AwardHeld, PrizeAwarded, PrizeEvent

DUE_AT_ONCE_CENTS = 5_000_00  # WAC 230-15-186, -673 and -690
JACKPOT = "jackpot:"


def award_prizes(
    desk: Desk,
    round: str,
    table: TableSetup,
    outcomes: Sequence[Outcome],
    shown_cents: Mapping[str, int],
    *,
    hold: bool,
) -> dict[tuple[int, str], PrizeAwarded | AwardHeld]:
    """The round's prizes by seat and wager."""
    won = [each for each in reversed(outcomes) if each.share_bp or _is_large(each)]
    if not won:
        return {}
    ids = {outcome: f"P{desk.seal}-{number}" for number, outcome in enumerate(won, 1)}
    amounts: dict[str, int] = {}
    for name in () if hold else table.jackpots:
        winners = [
            Winner(ids[each], each.share_bp) for each in won if each.share_bp and each.wager == JACKPOT + name
        ]
        amounts |= hit(desk, jackpot_at(desk.books, name, desk.at), winners, shown_cents.get(name))
    prizes = {}
    for outcome, prize in ids.items():
        event = _prize(desk, round, table, outcome, prize, amounts.get(prize), shown_cents)
        desk.record(event)
        prizes[outcome.seat, outcome.wager] = event
    return prizes


def _prize(
    desk: Desk,
    round: str,
    table: TableSetup,
    outcome: Outcome,
    prize: str,
    valued_cents: int | None,
    shown_cents: Mapping[str, int],
) -> PrizeAwarded | AwardHeld:
    jackpot = outcome.wager.removeprefix(JACKPOT) if outcome.wager.startswith(JACKPOT) else None
    facts = PrizeEvent(
        prize=prize,
        table=table.name,
        wager=outcome.wager,
        staked_cents=outcome.staked_cents,
        award=outcome.award or outcome.wager,
        round=round,
        seat=outcome.seat,
        jackpot=jackpot,
        share_bp=outcome.share_bp,
    ).model_dump()
    if not (jackpot and outcome.share_bp):
        return PrizeAwarded(**facts, amount_cents=_winnings(outcome), funded_by="house")
    setup = jackpot_at(desk.books, jackpot, desk.at)
    if valued_cents is None:
        displayed = setup.prize_cents or shown_cents.get(
            jackpot, desk.books.one(Jackpot, jackpot).displayed_cents
        )
        return AwardHeld(**facts, displayed_cents=displayed)
    return PrizeAwarded(
        **facts, amount_cents=valued_cents, funded_by="house" if setup.kind == "house" else "meter"
    )


def _winnings(outcome: Outcome) -> int:
    """A jackpot pays "for 1", so its prize includes the wager that it keeps."""
    return (outcome.net_due_cents or 0) + (outcome.staked_cents if outcome.wager.startswith(JACKPOT) else 0)


def _is_large(outcome: Outcome) -> bool:
    return outcome.wager != "main" and _winnings(outcome) > DUE_AT_ONCE_CENTS
