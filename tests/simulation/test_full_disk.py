"""The commands that the simulation does not give, when no file may grow past 40,000 bytes."""

from pathlib import Path

import pytest

from tests.limits.capped import capped
from tests.limits.limit import TO_REFUSE
from tests.room import EXAMPLES

EXAMPLE = EXAMPLES / "21-plus-3"


@pytest.mark.parametrize(
    "command",
    [
        ["setup", EXAMPLE / "house.toml", "--db", "new.db"],
        ["restore", "backup.zip", "--db", "new.db"],
        ["rebuild"],
        ["backup", "--output", "out/copy.zip"],
        ["export", "audit", "--output", "out/audit.zip"],
        ["report", "wagers", "--output", "out/wagers.csv"],
        ["report", "wagers", "--output", "out/wagers.xlsx"],
        ["report", "wagers", "--output", "out/wagers.pdf"],
    ],
    ids=lambda command: " ".join(map(str, command[:1] + command[-1:])),
)
def test_it_says_why_leaves_no_part_of_a_file_and_works_once_there_is_room(pitbook, command):
    Path("out").mkdir()
    assert pitbook("setup", EXAMPLE / "house.toml").status == 0
    assert pitbook("ingest", EXAMPLE / "rounds.jsonl").status == 0
    assert pitbook("backup", "--output", "backup.zip").status == 0
    ran = capped(*command, file_bytes=40_000, **TO_REFUSE)
    assert ran.status == 2
    assert "disk I/O error" in ran.said or "File too large" in ran.said
    assert "fault of its own" not in ran.said
    assert "Traceback" not in ran.said
    assert list(Path("out").iterdir()) == []
    assert pitbook(*command).status == 0
    assert pitbook("verify", *(command[-2:] if "--db" in command else [])).status == 0
