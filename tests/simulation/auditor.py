"""The auditor reads the log with plain SQL and json, and holds it to what was sent. It imports none of Pitbook."""

import json
import re
import sqlite3
from collections import Counter, defaultdict
from contextlib import closing
from datetime import datetime
from hashlib import sha256
from typing import NamedTuple

import psycopg

from tests.simulation.money import cents, check_money

REPORTS = ("jackpots", "escrow", "wagers", "trial-balance")

_SETTING_UP = {"setup", "escrow open", "user add", "token issue", "device add"}
_FACTS = {
    "round.opened.v1": ("round", "table"),
    "sensor.registered.v1": ("round", "seat"),
    "wager.placed.v1": ("round", "seat", "wager", "amount_cents"),
    "card.dealt.v1": ("round", "seat", "card"),
    "decision.made.v1": ("round", "seat", "action"),
    "round.closed.v1": ("round",),
    "round.voided.v1": ("round",),
    "prize.verified.v1": ("prize",),
    "prize.paid.v1": ("prize", "amount_cents"),
    "jackpot.house_money_added.v1": ("jackpot",),
    "jackpot.reserve_taken.v1": ("jackpot",),
    "escrow.deposited.v1": ("slip", "amount_cents"),
    "day.closed.v1": ("through",),
}


class Log(NamedTuple):
    events: list  # of (position, topic, bytes)
    seals: list  # of (number, last position, digest)


def read_log(address):
    url, _, schema = address.partition("?schema=")
    connection = psycopg.connect(url, options=f"-c search_path={schema}") if schema else sqlite3.connect(url)
    with closing(connection) as db:
        return Log(
            db.execute("SELECT originator_version, topic, state FROM stored_events ORDER BY 1").fetchall(),
            db.execute("SELECT number, last_position, digest FROM seals ORDER BY 1").fetchall(),
        )


def audit(log, sent, reports):
    """All that is wrong, as sentences."""
    entries = []  # each a heading, and its events by topic
    for _, topic, state in log.events:
        if topic == "entry.v1":
            entries.append((json.loads(state), []))
        else:
            entries[-1][1].append((topic, json.loads(state)))
    by_time = defaultdict(list)
    for heading, events in entries:
        if heading["command"] not in _SETTING_UP:
            by_time[datetime.fromisoformat(heading["at"])].append((heading, events))
    recorded = [message for message in sent if message.at in by_time]
    return [
        *_check_chain(log),
        *(wrong for message in sent for wrong in _check_message(message, by_time.pop(message.at, []))),
        *(f"Nobody sent seal {found[0][0]['seal']}" for found in by_time.values()),
        *_check_closed_days(entries),
        *check_money(entries, recorded, reports),
    ]


def _check_chain(log):
    if [row[0] for row in log.events] != list(range(1, log.seals[-1][1] + 1)):
        yield "The events are not exactly those that the seals cover"
    digest, position = "0" * 64, 0
    for expected, (number, last, sealed) in enumerate(log.seals, 1):
        lines = b"".join(
            b"%s\n%s\n" % (topic.encode(), state) for _, topic, state in log.events[position:last]
        )
        if number != expected or sha256(f"{digest}\n".encode() + lines).hexdigest() != sealed:
            yield f"The chain breaks at seal {number}"
        digest, position = sealed, last


def _check_message(message, found):
    name = f"The {message.status} `{message.command}` of {message.at}"
    if len(found) not in {"acknowledged": [1], "refused": [0], "unanswered": [0, 1]}[message.status]:
        yield f"{name} is there {len(found)} times"
    for heading, events in found:
        if message.seals - {heading["seal"]}:
            yield f"{name} was answered with seals {message.seals}, and is under {heading['seal']}"
        stated = Counter(
            (topic, *map(event.get, _FACTS[topic])) for topic, event in events if topic in _FACTS
        )
        if stated != (told := Counter(_facts(message.command, message.fields))):
            yield f"{name} lacks {list(told - stated)}, and has too many of {list(stated - told)}"


def _check_closed_days(entries):
    closed = ""
    for heading, events in entries:
        for topic, event in events:
            if "jackpot" in event and event.get("day", "9") <= closed:
                yield f"Seal {heading['seal']} books {topic} on a closed day"
            closed = event["through"] if topic == "day.closed.v1" else closed


def _facts(command, sent):
    round, seat = sent.get("round"), sent.get("seat")
    match command:
        case "round":
            for step in _as_live(sent):
                yield from _facts(step[0], step[1] | {"round": sent["id"]})
        case "live open":
            yield "round.opened.v1", round, sent["table"]
        case "live button":
            yield from (("sensor.registered.v1", round, int(chip[0])) for chip in sent["chips"])
        case "live wager":
            yield "wager.placed.v1", round, seat, sent["wager"], cents(sent["amount"])
        case "live card":
            yield "card.dealt.v1", round, seat, sent["card"]
        case "live decision":
            yield "decision.made.v1", round, seat, sent["action"]
        case "live close":
            yield "round.closed.v1", round
        case "round void":
            yield "round.voided.v1", round
        case "prize verify":
            yield "prize.verified.v1", sent["prize"]
        case "prize pay":
            yield "prize.paid.v1", sent["prize"], cents(sent.get("cash") or sent["check_amount"])
        case "jackpot add":
            yield "jackpot.house_money_added.v1", sent["jackpot"]
        case "jackpot take-reserve":
            yield "jackpot.reserve_taken.v1", sent["jackpot"]
        case "deposit":
            yield "escrow.deposited.v1", sent["slip"], cents(sent["amount"])
        case "day close":
            yield "day.closed.v1", sent["day"]


def _as_live(record):
    yield "live open", {"table": record["table"]}
    yield from (("live card", {"card": card}) for card in record["dealer"].split())
    for seat in record["seats"]:
        place = {"seat": seat["seat"]}
        yield "live button", {"chips": [f"{seat['seat']}:{sensor}" for sensor in seat.get("sensors", ())]}
        for wager, amount in seat["wagers"].items():
            yield "live wager", place | {"wager": wager, "amount": amount}
        for step in seat["play"].split():
            if re.fullmatch("[2-9TJQKA][shdc]", step):
                yield "live card", place | {"card": step}
            else:
                yield "live decision", place | {"action": step.partition(":")[0]}
    yield "live close", {}
