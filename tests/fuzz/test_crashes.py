"""Inputs that once crashed a parser, cut down to what mattered."""

import json

from tests.room import columns, seat


def test_a_key_that_is_half_of_a_character_goes_to_quarantine(room):
    record = room.record("Ks 9d", seat(1) | {"\ud800": 1})
    room.send(json.dumps(record))
    [reason] = columns(room.report("quarantine"), "reason")
    assert "seats[0].?: is not known" in reason
