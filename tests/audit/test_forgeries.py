"""Any change to an export fails, and so does a lie whose seals, hashes and signature have all been redone."""

import pytest

from tests.audit.forgery import Export

MICROS = 1_000_000


def test_an_honest_export_passes_both_checkers_however_it_is_packed(export):
    for same in (export, export.signed(), export.resealed(export.lines())):
        assert same.faults() == ""
        assert same.checked_alone().startswith("OK: seals 4 to 5")
    assert export.verdict().rounds == 2


def test_its_balances_are_the_sums_done_by_hand(export):
    balances = export.json("balances.json")
    opening, closing = balances["opening"]["aces"], balances["closing"]["aces"]
    assert (opening["meter_micros"], opening["reserve_micros"]) == (10_002 * MICROS, MICROS // 2)
    assert (closing["meter_micros"], closing["payable_micros"]) == (10_001 * MICROS, 10_003 * MICROS)
    assert export.json("closing.json")["unpaid_prizes"]["P4-1"]["unpaid_cents"] == 10_003_00


def test_changing_one_byte_of_any_file_fails(export):
    assert len(export) > 15
    for name, data in export.items():
        for at in {0, len(data) // 2, len(data) - 1}:
            changed = Export(export | {name: data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]})
            assert not changed.verdict().ok, (name, at)
            assert changed.checked_alone().startswith("FAILED"), (name, at)


def test_the_manifest_is_signed_from_end_to_end(export):
    data = export["manifest.json"]
    signed = {"manifest.sig": export["manifest.sig"]}
    for at in range(0, len(data), 7):
        changed = Export(signed | {"manifest.json": data[:at] + bytes([data[at] ^ 3]) + data[at + 1 :]})
        assert "has been changed" in changed.faults(), at


def test_removing_or_adding_any_file_fails(export):
    for name in export:
        short = Export({other: data for other, data in export.items() if other != name})
        assert f"{name} is missing" in short.faults()
        assert short.checked_alone().startswith("FAILED")
    for name in ("note.txt", "reports/", "../manifest.json", "Summary.pdf"):
        assert f"{name} is in the ZIP, but not in its manifest" in Export(export | {name: b""}).faults()


def less(*path):
    def change(value):
        for key in path[:-1]:
            value = value[key]
        value[path[-1]] -= 10_000

    return change


@pytest.mark.parametrize(
    ("name", "change", "fault"),
    [
        (
            "balances.json",
            less("closing", "aces", "reserve_micros"),
            "closing balance of aces in balances.json",
        ),
        (
            "balances.json",
            less("opening", "aces", "meter_micros"),
            "opening balance of aces in balances.json",
        ),
        ("balances.json", lambda file: file["closing"].clear(), "closing balance of aces"),
        (
            "closing.json",
            less("jackpots", "aces", "meter_micros"),
            "The balances in closing.json do not follow",
        ),
        ("opening.json", less("jackpots", "aces", "meter_micros"), "events before it give $10,002.99"),
        (
            "opening.json",
            less("jackpots", "aces", "reserve_micros"),
            "The balances in closing.json do not follow",
        ),
    ],
)
def test_balances_that_do_not_follow_from_the_events_fail_both_checkers(export, name, change, fault):
    forged = export.with_json(name, change).signed()
    assert fault in forged.faults()
    assert "not follow" in forged.checked_alone()


@pytest.mark.parametrize(
    ("name", "old", "new", "fault"),
    [
        (
            "reports/jackpots.csv",
            "20004.250000",
            "10005.000000",
            "liability 10005.000000, which should be 20004.25",
        ),
        ("reports/jackpots.csv", "aces", "kings", "gives kings the meter"),
        ("reports/jackpots.csv", "liability", "owed", "not a CSV file with the columns"),
        ("reports/accruals.csv", "2.000000", "1.000000", "accruals.csv for aces on 2026-03-08"),
        ("reports/accruals.csv", "2026-03-08,aces,2,2.000000,0.500000\n", "", "accruals.csv for aces"),
        ("reports/wagers.csv", "15.00", "10.00", "wagers.csv for 2026-03-08"),
        ("reports/prize-history.csv", "10003.00", "1003.00", "prize-history.csv for 2026-03-08"),
        ("reports/meter-history.csv", "-10003.000000", "-1003.000000", "meter-history.csv do not add up"),
        ("reports/findings.csv", "mispay", "wager_limit", "findings.csv for 2026-03-08"),
        ("paytables.csv", "100.00", "10.00", "paytables.csv does not follow"),
        ("setups.jsonl", '"meter_rate_bp":2000', '"meter_rate_bp":2500', "the rate of 25% gives $1.25"),
        ("setups.jsonl", '"game":"21_plus_3"', '"game":"craps"', "what no ledger records"),
        ("closing.json", "1000300\n", "300\n", "The unpaid prizes in closing.json"),
        (
            "events.jsonl",
            '"in_period":true,"topic":"card',
            '"in_period":false,"topic":"card',
            "wrongly marked",
        ),
        ("events.jsonl", '"Kd"', '"Qd"', "Seal 5 (round R3) is broken"),
        ("public-key.pem", "BEGIN", "START", "not the key that signed"),
    ],
)
def test_other_files_must_agree_with_the_events(export, name, old, new, fault):
    assert fault in export.with_(name, old, new).signed().faults()


@pytest.mark.parametrize(
    ("topic", "fields", "fault"),
    [
        (
            "meter.incremented.v1",
            {"meter_micros": MICROS // 2},
            "adds $0.50 to the meter of aces, but the rate of 20%",
        ),
        ("meter.incremented.v1", {"reserve_micros": 0}, "accrue $0.25 less than the rates in force give"),
        ("meter.incremented.v1", {"payable_micros": -MICROS}, "in a way that no accrual can"),
        ("sensor.registered.v1", {"staked_cents": 100}, "$1.00 is not 1 times the wager"),
        ("sensor.registered.v1", {"sensor": 2}, "Sensor 2 of BJ-1 is not set up for aces"),
        ("meter.hit.v1", {"displayed_cents": 9_000_00}, "valued on $9,000.00, where aces held $10,003.00"),
        ("meter.hit.v1", {"payable_micros": MICROS}, "takes $1.00, which is not 100% of $10,003.00"),
        ("meter.seeded.v1", {"meter_micros": MICROS}, "with $1.00, which is not its seed"),
        ("prize.awarded.v1", {"amount_cents": 500}, "its unpaid prizes come to $5.00"),
        (
            "card.dealt.v1",
            {"card": "2c"},
            "(round R3): Seat 1, main, due: recorded as $10.00, but the rules give",
        ),
        ("wager.settled.v1", {"net_due_cents": 0}, "recorded as $0.00, but the rules give $10.00"),
        ("wager.settled.v1", {"round": "R9"}, "a round that is not open"),
        ("entry.v1", {"seal": 9}, "Its heading gives the seal 9"),
        ("wager.settled.v1", {"prize": "P9-1"}, "its prize P9-1 was never awarded"),
        ("finding.raised.v1", {"kind": "note"}, "no finding says so"),
        ("card.dealt.v1", {"suit": "s"}, "cannot be read"),
    ],
)
def test_events_that_do_not_follow_from_the_rules_fail(export, topic, fields, fault):
    assert fault in export.with_events(topic, **fields).faults()


def test_an_accrual_that_is_left_out_fails(export):
    lines = [line for line in export.lines() if (line["seal"], line["topic"]) != (5, "meter.incremented.v1")]
    assert "Seal 5: Its wagers on aces accrue $1.25 less" in export.resealed(lines).faults()


def test_a_run_that_is_cut_short_fails(export):
    kept = b"".join(
        line for line in export["events.jsonl"].splitlines(True) if line.startswith(b'{"seal":4,')
    )
    seals = export["seals.jsonl"].splitlines(True)[0]
    assert "ends at seal 4" in Export(export | {"events.jsonl": kept, "seals.jsonl": seals}).signed().faults()
    assert "under no seal" in Export(export | {"seals.jsonl": seals}).signed().faults()
