"""The database refuses a change, and `verify` finds one made with the triggers dropped."""

import json

import pytest

from projections.projector import catch_up
from projections.verification import verify
from tests.room import seat


@pytest.fixture
def db(any_room):
    for _ in range(3):  # seals 2, 3 and 4
        any_room.deal("9s 9d", seat(1, "Th Kd stand", sensors=[1]))
    any_room.send("a line that names a patron")
    catch_up(any_room.ledger)
    return any_room.ledger.db


def drop_triggers(db):
    if db.DIALECT == "sqlite":
        for (name,) in db.rows("SELECT name FROM sqlite_master WHERE type = 'trigger'"):
            db.execute(f"DROP TRIGGER {name}")
    else:
        for table in ("stored_events", "seals", "texts"):
            db.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")


def position_of(db, topic, round):
    rows = db.rows("SELECT originator_version, state FROM stored_events WHERE topic = ? ORDER BY 1", [topic])
    return next((position, state) for position, state in rows if json.loads(state)["round"] == round)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE stored_events SET topic = 'x'",
        "DELETE FROM stored_events",
        "UPDATE seals SET digest = 'x'",
        "DELETE FROM seals",
        "UPDATE texts SET text = 'x'",
        {"sqlite": "INSERT OR REPLACE INTO seals VALUES (2, 1, 'x')", "postgresql": "TRUNCATE stored_events"},
    ],
)
def test_the_database_refuses_to_change_what_is_recorded(db, statement):
    with pytest.raises(db.ERROR, match="nothing recorded"):
        db.execute(statement[db.DIALECT] if isinstance(statement, dict) else statement)


def test_an_untouched_ledger_passes(any_room, db):
    assert verify(any_room.ledger).problems == []


@pytest.mark.parametrize("was, now", [(b"Th", b"Ah"), (b'"R2"', b'"R9"'), (b"{", b"\xff")])
def test_a_changed_event_names_its_round(pitbook, any_room, db, was, now):
    drop_triggers(db)
    position, state = position_of(db, "card.dealt.v1", "R2")
    db.execute(
        "UPDATE stored_events SET state = ? WHERE originator_version = ?", (state.replace(was, now), position)
    )
    ran = pitbook("verify", "--db", any_room.address)
    assert (ran.status, ran.out) == (
        1,
        "FAILED: Seal 3 (round R2) is broken: its events are not the ones that were sealed.\n",
    )
    for refused in (["rebuild"], ["replay", "R2"]):
        assert "Seal 3 (round R2) is broken" in pitbook(*refused, "--db", any_room.address).err


@pytest.mark.parametrize("topic", ["round.opened.v1", "meter.incremented.v1", "round.closed.v1"])
def test_a_deleted_event_names_its_round(any_room, db, topic):
    drop_triggers(db)
    db.execute("DELETE FROM stored_events WHERE originator_version = ?", position_of(db, topic, "R2")[:1])
    assert [problem[1:] for problem in verify(any_room.ledger).problems] == [(3, "R2")]


def test_two_events_run_into_one_are_found_though_the_digest_holds(any_room, db):
    drop_triggers(db)
    position, _ = position_of(db, "card.dealt.v1", "R2")
    (*_, first), (_, _, topic, second) = any_room.ledger.log.stored(position - 1, position + 1)
    changing = "UPDATE stored_events SET state = ? WHERE originator_version = ?"
    db.execute(changing, (b"\n".join([first, topic.encode(), second]), position))
    db.execute("DELETE FROM stored_events WHERE originator_version = ?", [position + 1])
    assert [problem[1:] for problem in verify(any_room.ledger).problems] == [(3, "R2")]


@pytest.mark.parametrize(
    ("statements", "detail"),
    [
        (["DELETE FROM seals WHERE number = 3"], "Seal 3 (round R2) is broken: it is missing"),
        (["DELETE FROM seals WHERE number = 5"], "Seal 5 is broken: it is missing"),
        (["UPDATE stored_events SET originator_id = 'x' WHERE originator_version = 2"], "Seal 1 is broken"),
        (["INSERT INTO stored_events VALUES ('room', 9999, 'x', 'x')"], "under no seal, at position 9999"),
        (
            [
                "DELETE FROM stored_events WHERE originator_version > "
                "(SELECT last_position FROM seals WHERE number = 3)",
                "DELETE FROM seals WHERE number > 3",
            ],
            "its tail is cut off",
        ),
        (["UPDATE texts SET text = 'another'"], "A text kept with seal 5 has been changed"),
        (
            ["UPDATE view_wagers SET net_paid = 1 WHERE round >= 'R2'"],
            "(round R2) has net_paid 1 where the events give -500",
        ),
        (["DELETE FROM texts"], "A text kept with seal 5 is missing"),
        (["DELETE FROM texts WHERE text LIKE 'a line%'"], "A text kept with seal 5 is missing"),
        (["UPDATE texts SET seal = 4"], "A text kept with seal 4 has been changed"),
        (["DELETE FROM view_wagers WHERE round = 'R3'"], "(round R3) is missing"),
        (["UPDATE view_jackpot_days SET meter = meter + 1"], "view_jackpot_days has meter"),
        (["DROP TABLE view_findings"], "view_findings is missing"),
        (["DELETE FROM snapshots WHERE key = 'R1'"], "(round R1) is missing"),
        (["INSERT INTO snapshots VALUES ('round', 'R0', '{}')"], "(round R0) has no event behind it"),
    ],
)
def test_any_other_change_fails(any_room, db, statements, detail):
    drop_triggers(db)
    for statement in statements:
        db.execute(statement)
    assert any(detail in problem.detail for problem in verify(any_room.ledger).problems)
