"""A round told step by step, and settled again by today's engine beside what was recorded."""

from collections.abc import Iterator

from ledger.event import Event
from ledger.findings.events import FindingRaised
from ledger.house.setup import table_at
from ledger.jackpots.movements import MeterHit, MeterIncremented, MeterSeeded, Movement, SensorRegistered
from ledger.money import dollars, exact_dollars, percent
from ledger.rounds.events import CardDealt, DecisionMade, WagerPlaced, WagerSettled
from ledger.rounds.play import judge
from ledger.rounds.story import story_of
from projections.reporting.report import Reading


def replay(reading: Reading, round: str) -> Iterator[str]:
    story = story_of(reading.books, reading.log.entry, round)
    at = story.heading.at
    table = table_at(reading.books, story.opened.table, at)
    yield f"Round {round} at {table.name}, {reading.clock.show(at)}, gaming day {story.heading.day}"
    yield from (f"  {line}" for line in map(_step, story.events) if line)
    why = {outcome[:2]: outcome.why for outcome in judge(reading.books, table, story.deal, at).outcomes}
    for each in story.of(WagerSettled):
        due, paid = (
            "unknown" if cents is None else dollars(cents)
            for cents in (each.net_due_cents, each.net_paid_cents)
        )
        yield f"Seat {each.seat} {each.wager}: due {due}, paid {paid}. {why.get((each.seat or 0, each.wager), '')}"
    for moved in story.of(Movement):
        if moved.meter_micros:
            before = exact_dollars(moved.meter_after_micros - moved.meter_micros)
            yield f"Meter {moved.jackpot}: {before} before, {exact_dollars(moved.meter_after_micros)} after"
    yield from (f"Finding, {each.kind}: {each.detail} ({each.rule})" for each in story.of(FindingRaised))


def _step(event: Event) -> str | None:
    match event:
        case SensorRegistered():
            return f"Seat {event.seat} lights sensor {event.sensor} for {event.jackpot}"
        case MeterIncremented():
            return f"{event.jackpot} accrues {exact_dollars(event.meter_micros)}"
        case WagerPlaced():
            return f"Seat {event.seat} wagers {dollars(event.amount_cents)} on {event.wager}"
        case CardDealt():
            return f"{f'Seat {event.seat}' if event.seat else 'The dealer'} gets {event.card}"
        case DecisionMade():
            return f"Seat {event.seat}: {event.action}"
        case MeterHit():
            return f"{event.jackpot} is hit for {percent(event.share_bp)} of {dollars(event.displayed_cents)}"
        case MeterSeeded():
            return f"{event.jackpot} is reseeded with {exact_dollars(event.meter_micros)}"
    return None
