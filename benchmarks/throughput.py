"""Ingest, rebuild, checking seals and disk, each beside its baseline."""

import time
from collections.abc import Iterator

from benchmarks.baselines import raw_inserts_a_second, stock
from benchmarks.bench import Bench, bytes_in, events_in, floor_rounds, write_rounds
from ledger.writer import Ledger

EVENTS = 1_000_000
_STOCK_EVENTS = 100_000


def throughput(bench: Bench) -> Iterator[tuple[str, str]]:
    rounds = bench.folder / "throughput.jsonl"
    if not rounds.exists():
        write_rounds(rounds, floor_rounds(), EVENTS)
    baseline, raw = stock(bench, _STOCK_EVENTS, 50), raw_inserts_a_second(bench, EVENTS)
    yield "Stock eventsourcing, 50 events a save, events a second", f"{baseline.stored_a_second:,.0f}"
    yield "Raw inserts, rows a second", f"{raw:,.0f}"

    address = bench.new_ledger()
    seconds = bench.run(address, "ingest", str(rounds)).seconds
    events = events_in(address)
    rate = events / seconds
    yield "`ingest`, events a second", f"{rate:,.0f}"
    yield (
        "… against stock (target 1.5×), and against raw inserts",
        f"{rate / baseline.stored_a_second:.2f}×, {rate / raw:.0%}",
    )
    yield (
        "Bytes an event, all told (target 300 on SQLite); stock's",
        f"{bytes_in(address) / events:.0f}; {baseline.bytes_an_event:.0f}",
    )

    yield "Stock eventsourcing reading and decoding, events a second", f"{baseline.read_a_second:,.0f}"
    rate = events / bench.run(address, "rebuild").seconds
    yield "`rebuild`, events a second (target 1×)", f"{rate:,.0f} ({rate / baseline.read_a_second:.2f}×)"
    with Ledger.open(address) as ledger:
        began = time.perf_counter()
        checked = sum(len(sealed.rows) for sealed in ledger.log.sealed())
        rate = checked / (time.perf_counter() - began)
    yield (
        "Checking seals alone, events a second (target 2×)",
        f"{rate:,.0f} ({rate / baseline.read_a_second:.2f}×)",
    )
    yield "`verify`, whole, events a second", f"{events / bench.run(address, 'verify').seconds:,.0f}"
