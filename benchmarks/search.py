"""Times round searches and a replay on a year of rounds: python -m benchmarks.search NEW_LEDGER

A few hundred simulated rounds are really recorded. Their rows in the search tables are then copied out to
18,000 a day for a year, so the ledger is fit only for this and does not verify.
"""

import sys
import tomllib
from collections import Counter
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from functools import partial
from itertools import islice
from pathlib import Path
from time import perf_counter, process_time

from hardware_adapters.floor import Floor, Habits, tables_in
from ledger.forms import read_form
from ledger.house.set_up import SetUp
from ledger.rounds.record import RoundRecord
from ledger.store.database import Database
from ledger.writer import Ledger
from projections.reporting.report import Query, find_report, reading
from projections.rounds.index import NOTABLE, ROUNDS, SECONDS_A_DAY, SIGHTINGS
from projections.rounds.replay import replay
from projections.rounds.search import RoundSearch, find_rounds
from projections.rounds.whatif import WhatIf, what_if

HOUSE = Path(__file__).parent.parent / "examples" / "five-games" / "house.toml"
FIRST = datetime(2025, 1, 1, tzinfo=UTC)
DAYS, ROUNDS_A_DAY, RECORDED = 365, 18_000, 600

SEARCHES: dict[str, dict[str, object]] = {
    "table and time": {"table": "BJ-1", "around": "2025-02-01 21:14"},
    "day, seat and cards": {"day": "2025-02-01", "seat": 3, "cards": "Qh Qh Qh Qh"},
    "shoe": {},
    "dealer and an amount never seen": {"dealer_id": "D-02", "amount": "123.45"},
    "cards never dealt": {"cards": "Qh Qh Qh Qh Qh Qh Qh"},
    "large amount never seen": {"amount": "12345.67"},
    "had a finding": {"flagged": True},
}


def record(ledger: Ledger) -> str:
    house = tomllib.loads(HOUSE.read_text())
    ledger.execute(SetUp(house=house), "benchmark")
    start = FIRST + timedelta(days=DAYS)
    floor = Floor(tables_in(house), seed=1, start=start, habits=Habits(net_paid=True, error_rate=0.01))
    rounds = list(islice(floor.rounds(), RECORDED))
    with ledger.commit() as commit:
        for each in rounds:
            commit.execute(read_form(RoundRecord, each), "benchmark")
    return str(rounds[-1]["id"])


def copy_out(db: Database) -> str:
    """Gives a shoe of the first day."""
    real, first = db.rows(f"SELECT * FROM {ROUNDS} ORDER BY at, round"), int(FIRST.timestamp())
    notable = {round for (round,) in db.rows(f"SELECT round FROM {NOTABLE}")}
    day, seen = [], Counter[tuple[str, str]]()
    for number in range(ROUNDS_A_DAY):
        _, round, seal, table, dealer, shoe, *rest = real[number % len(real)]
        shoe = f"{shoe}-{number // len(real)}"
        row = first + number * SECONDS_A_DAY // ROUNDS_A_DAY, f"{table}-{number}", seal, table, dealer, shoe
        day.append((round in notable, (*row, *rest)))
        seen.update([("table", table.casefold()), ("dealer", dealer.casefold()), ("shoe", shoe.casefold())])
    with db.writing():
        db.insert(ROUNDS.name, ROUNDS.columns, [row for _, row in day])
        db.insert(NOTABLE.name, NOTABLE.columns, [row for is_notable, row in day if is_notable])
    first_day = f"at >= {first} AND at < {first + SECONDS_A_DAY}"
    for later in range(DAYS):
        moved = {"at": f"at + {later * SECONDS_A_DAY}", "shoe_id": f"shoe_id || '/{later}'"}
        columns = ", ".join(moved.get(name, name) for name in ROUNDS.columns)
        sightings = [
            (
                kind,
                f"{name}/{later}" if kind == "shoe" and later else name,
                first // SECONDS_A_DAY + later,
                count,
            )
            for (kind, name), count in seen.items()
        ]
        with db.writing():
            for table in (ROUNDS, NOTABLE) if later else ():
                db.execute(f"INSERT INTO {table} SELECT {columns} FROM {table} WHERE {first_day}")
            db.insert(SIGHTINGS.name, SIGHTINGS.columns, sightings)
    return str(day[0][1][5])


def timed(name: str, question: Callable[[], object]) -> None:
    runs = []
    for _ in range(5):
        wall, cpu = perf_counter(), process_time()
        question()
        runs.append((perf_counter() - wall, process_time() - cpu))
    wall, cpu = (min(each) * 1000 for each in zip(*runs, strict=True))
    print(f"{name:34}{wall:8.1f} ms  ({cpu:.1f} ms of this process)", flush=True)


def main(address: str) -> None:
    with Ledger.open(address, create=True) as ledger:
        if ledger.log.head().number:
            sys.exit("Name a ledger that does not exist yet.")
        round = record(ledger)
        with reading(ledger):
            pass
        searches = SEARCHES | {"shoe": {"shoe_id": copy_out(ledger.db)}}
        with reading(ledger) as view:
            for name, fields in searches.items():
                timed(name, partial(find_rounds, view, read_form(RoundSearch, fields)))
            timed("replay", partial(replay, view, round))
            timed("what-if", partial(what_if, view, read_form(WhatIf, {"round": round})))
            day = Query(date(2025, 2, 1), date(2025, 2, 1))
            timed("a day's surveillance report", lambda: list(find_report("surveillance").rows(view, day)))


if __name__ == "__main__":
    main(sys.argv[1])
