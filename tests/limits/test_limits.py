import re

import pytest

from hardware_adapters.frames import Deframer, frame
from tests.limits import files, records
from tests.limits.capped import capped
from tests.limits.limit import LEDGER, TO_REFUSE, written
from tests.room import Room

LIMITS = [*records.LIMITS, *files.LIMITS]


def each_of(limits):
    return pytest.mark.parametrize("limit", limits, ids=lambda limit: limit.name)


@each_of([limit for limit in LIMITS if not limit.heavy])
def test_an_input_at_the_limit_is_taken(limit):
    ran = limit.attempt(limit.most)
    assert ran.status == 0, ran.said


@each_of([*LIMITS, *files.ZIP_LIMITS])
def test_an_input_past_the_limit_is_refused_by_that_limit(limit):
    ran = limit.attempt(limit.most + 1)
    assert ran.status in (1, 2), ran.said
    assert re.search(limit.refusal, ran.said)


def test_a_zip_whose_list_of_files_is_too_long_to_read_is_refused_by_that_limit():
    [members] = [limit for limit in files.ZIP_LIMITS if limit.name == "ZIP members"]
    assert "past the limit of 200 files" in members.attempt(30_000).said


@pytest.mark.parametrize("opening", ["[", '{"a":'])
def test_nesting_as_deep_as_a_record_can_hold_is_refused(opening):
    Room(LEDGER).ledger.close()
    file = written("rounds.jsonl", '{"id":', opening * (65_000 // len(opening)))
    ran = capped("ingest", file, "--db", LEDGER, **TO_REFUSE)
    assert (ran.status, "limit of 8 levels" in ran.said) == (1, True)


def test_a_frame_may_be_4096_bytes_and_no_more():
    at, past = (frame({"a": "x" * (size - 19)}) for size in (4096, 4097))
    assert (len(at), len(past)) == (4096, 4097)
    assert [content is not None for content in Deframer().feed(at + past + at)] == [True, False, True]
