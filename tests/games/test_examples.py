"""The engine against the example rounds, whose results come from a separate implementation."""

import csv
import json
import tomllib
from collections import Counter
from decimal import Decimal
from functools import cache
from pathlib import Path

import pytest

from ledger.games.approval import approve_sensor, approve_table
from ledger.games.deal import Deal, Seat
from ledger.games.notation import parse_cards, parse_play
from ledger.games.settlement import settle

EXAMPLES = Path(__file__).parents[2] / "examples"


def cents(amount):
    return int(Decimal(amount) * 100)


@cache
def tables(example):
    house = tomllib.loads((EXAMPLES / example / "house.toml").read_text())
    sensors = {
        name: approve_sensor(
            name, paytable=keys["paytable"], wager_cents=cents(keys["wager"]), suit=keys.get("suit")
        )
        for name, keys in house["jackpots"].items()
    }
    return {
        name: approve_table(**keys | {"sensors": [sensors[each] for each in keys.get("sensors", [])]})[0]
        for name, keys in house["tables"].items()
    }


def rounds(example, file):
    for line in (EXAMPLES / example / file).read_text().splitlines():
        record = json.loads(line)
        seats = tuple(
            Seat(
                seat["seat"],
                {name: cents(amount) for name, amount in seat["wagers"].items()},
                tuple(seat.get("sensors", ())),
                parse_play(seat["play"]),
            )
            for seat in record["seats"]
        )
        yield record["id"], tables(example)[record["table"]], Deal(parse_cards(record["dealer"]), seats)


def rows(example, file):
    return list(csv.DictReader((EXAMPLES / example / file).read_text().splitlines()))


@pytest.mark.parametrize("example", ["21-plus-3", "five-games"])
def test_every_wager_is_due_what_the_example_says(example):
    expected = {
        (row["round"], int(row["seat"]), row["wager"]): cents(row["net_due"])
        for row in rows(example, "wagers.csv")
    }
    due, hits = Counter(), Counter()
    for round_id, table, deal in rounds(example, "rounds.jsonl"):
        outcomes, breaches = settle(table, deal)
        assert [breach for breach in breaches if "at most four" not in breach.detail] == [], round_id
        for outcome in outcomes:
            key = round_id, outcome.seat, "bonus" if outcome.staked_cents == 0 else outcome.wager
            if outcome.share_bp:  # only the ledger can value it
                hits[outcome.wager] += 1
                del expected[key]
            else:
                due[key] += outcome.net_due_cents
    assert dict(due) == expected
    assert hits == {f"jackpot:{row['jackpot']}": int(row["hits"]) for row in rows(example, "jackpots.csv")}


@pytest.mark.parametrize(
    "case", rows("five-games", "cases.csv"), ids=lambda case: f"{case['round']}-{case['wager']}"
)
def test_the_cases_that_are_easy_to_get_wrong(case):
    table, deal = next(
        played for name, *played in rounds("five-games", "cases.jsonl") if name == case["round"]
    )
    outcomes, breaches = settle(table, deal)
    assert {breach.kind for breach in breaches} == {case["finding"]} - {"", "mispay"}
    if case["wager"]:
        due = {outcome.wager: outcome.net_due_cents for outcome in outcomes}
        assert due[case["wager"]] == (cents(case["net_due"]) if case["net_due"] else None)
