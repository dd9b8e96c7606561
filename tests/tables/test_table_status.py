from tests.room import columns, seat


def test_a_table_that_sends_whole_rounds_shows_its_latest(any_room):
    for at in "2026-03-05T21:00:00", "2026-03-07T19:30:00", "2026-03-07T18:00:00":
        any_room.deal("Ks 9d", seat(1), at=at)
    assert columns(any_room.report("table-status"), "table", "status", "last_word") == [
        ("BJ-1", "sends rounds", "2026-03-07T19:30:00-08:00"),
        ("BJ-2", "never heard", None),
    ]
