"""The auditor's sums, in millionths of a dollar: from what was sent, from the log and from the reports."""

from collections import Counter, defaultdict
from decimal import Decimal

CENT = 10_000
SEED = 10_000_00 * CENT
ESCROW_OPENING = 60_000_00 * CENT
A_WAGER = {"aces": 1_250_000, "kings": 1_029_000}  # $5 at 20% and 5%; $5 at 17.25% and 3.33%
PARTS = {"meter": "meter", "reserve": "reserve", "payable": "prizes_payable"}


def cents(dollars):
    return int(Decimal(dollars) * 100)


def micros(dollars):
    return int(Decimal(dollars or 0) * 1_000_000)


def check_money(entries, recorded, reports):
    events = [each for _, own in entries for each in own]
    logged = defaultdict(Counter)
    yield from _follow_the_meters(events, logged)
    told, escrow, paid_out = _from_what_was_sent(events, recorded)
    accounts = {row["account"]: micros(row["balance"]) for row in reports["trial-balance"]}
    sums = {
        "the trial balance": [sum(accounts.values()), 0],
        "the escrow account": [
            escrow,
            accounts["Assets:Bank:Escrow"],
            *(micros(row["amount"]) for row in reports["escrow"] if row["line"] == "balance"),
        ],
    }
    for name in A_WAGER:
        [row] = [row for row in reports["jackpots"] if row["jackpot"] == name]
        prefix = f"Liabilities:Jackpots:{name.title()}:"
        sums[f"the liability of {name}"] = [
            told[name]["liability"],
            sum(logged[name][part] for part in PARTS),
            micros(row["liability"]),
            -sum(balance for account, balance in accounts.items() if account.startswith(prefix)),
        ]
        sums[f"the wagers on {name}"] = [told[name]["wagers"], logged[name]["wagers"], row["wagers"]]
        for part, column in PARTS.items():
            sums[f"the {part} of {name}"] = [logged[name][part], micros(row[column])]
        sums[f"the payable of {name}"].append(told[name]["payable"])
    settled = [event for topic, event in events if topic in ("wager.settled.v1", "wager.reversed.v1")]
    for column in ("staked", "net_paid"):
        sums[f"the {column} of all wagers"] = [
            sum(event.get(f"{column}_cents", 0) for event in settled),
            sum(cents(row[column] or 0) for row in reports["wagers"]),
        ]
    payouts = {
        (each["round"], each["seat"], each["wager"]): each.get("net_paid_cents") for each in settled[::-1]
    }
    yield from (
        f"The payout on {wager} is not as sent" for wager, paid in paid_out if payouts.get(wager) != paid
    )
    yield from (f"The sums for {what} differ: {each}" for what, each in sums.items() if len(set(each)) > 1)


def _follow_the_meters(events, logged):
    for topic, event in events:
        balances = logged[event.get("jackpot")]
        if topic == "meter.hit.v1":
            due = balances["meter"] // CENT * event["share_bp"] // 10_000 * CENT
            if not due == event["payable_micros"] == -event["meter_micros"]:
                yield f"Prize {event['prize']} is not its share of the meter"
        balances.update({part: event.get(f"{part}_micros", 0) for part in PARTS})
        balances["wagers"] += event.get("wagers", 0) if topic.startswith("sensor.") else 0
        if event.get("meter_micros") and event.get("meter_after_micros", 0) != balances["meter"]:
            yield f"A meter jumps at {topic} {event}"
        if min(balances.values()) < 0:
            yield f"A balance is below nothing after {topic} {event}"


def _from_what_was_sent(events, recorded):
    """From the log it takes only what the ledger decides: prizes, seeds advanced, and what a void leaves."""
    told = {name: Counter(liability=SEED) for name in A_WAGER}
    escrow, paid_out, lit, prizes = ESCROW_OPENING, [], defaultdict(Counter), {}
    for topic, event in events:
        if topic == "prize.awarded.v1" and event["funded_by"] == "meter":
            prizes[event["prize"]] = event["jackpot"]
            told[event["jackpot"]]["payable"] += event["amount_cents"] * CENT
        elif topic == "meter.seeded.v1" and "prize" in event:
            told[event["jackpot"]]["liability"] += event.get("seed_advanced_micros", 0)
        elif topic == "meter.accrual_corrected.v1":
            told[event["jackpot"]]["liability"] += event.get("left_micros", 0)
    for message in sorted(recorded, key=lambda each: each.at):
        sent, command = message.fields, message.command
        if command in ("round", "live button"):
            seats = sent.get("seats", ())
            wagers = len(sent.get("chips", ())) + sum(len(seat.get("sensors", ())) for seat in seats)
            odd_table = int(sent["table"].removeprefix("BJ-")) % 2
            lit[sent.get("id") or sent["round"]]["aces" if odd_table else "kings"] += wagers
            for seat in seats:
                for wager, paid in seat.get("net_paid", {}).items():
                    paid_out.append(((sent["id"], seat["seat"], wager), cents(paid)))
        elif command == "live payout":
            paid_out.append(((sent["round"], sent["seat"], sent["wager"]), cents(sent["net_paid"])))
        elif command == "round void":
            lit.pop(sent["round"], None)
        elif command in ("jackpot add", "jackpot take-reserve"):
            told[sent["jackpot"]]["liability"] += micros(sent["amount"]) * (1 if "to" in sent else -1)
        elif command == "prize pay" and sent["prize"] in prizes:
            check, cash = micros(sent.get("check_amount")), micros(sent.get("cash"))
            told[prizes[sent["prize"]]].subtract(liability=check + cash, payable=check + cash)
            escrow -= check
        elif command == "deposit":
            escrow += micros(sent["amount"])
    for name, wagers in sum(lit.values(), Counter()).items():
        told[name].update(wagers=wagers, liability=wagers * A_WAGER[name])
    return told, escrow, paid_out
