"""Every page of the manual is followed as a reader would follow it."""

import json
import re
import shutil
from datetime import datetime
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit
from zlib import crc32

import pytest

from api.cli.contents import CONTENTS
from hardware_adapters.frames import frame
from tests.compatibility.clock import system_time
from tests.compatibility.today import command_line
from tests.manual.grammar import mistake_in_mention
from tests.manual.pages import PAGES, Page
from tests.manual.reader import Reader
from tests.manual.stages import steps_for
from tests.room import EXAMPLES, PACIFIC, ROOT

each_page = pytest.mark.parametrize("page", PAGES, ids=str)

COMMANDS = {name for part in CONTENTS.values() for name in part}
NOT_COMMANDS = {"count and rounds"}  # values in reports that begin with a command's word


@pytest.fixture
def follow(pitbook, monkeypatch):
    def follow(page):
        if not any(block.text.count("pitbook examples") for block in page.blocks):
            shutil.copytree(EXAMPLES, "examples")
        monkeypatch.setenv("PITBOOK_USER", "manager")
        reader = Reader(pitbook, monkeypatch, datetime(2026, 5, 4, 10, tzinfo=PACIFIC))
        reader.steps = steps_for(page)
        with system_time(lambda: reader.now):
            reader.follow(page)

    return follow


@cache
def every_flag():
    """Those of `pitbook`, of the benchmarks and the tests' own scripts, and one of hledger's."""
    scripts = (path for folder in ("benchmarks", "tests") for path in (ROOT / folder).rglob("*.py"))
    code = "".join(path.read_text(encoding="utf-8") for path in scripts)
    others = re.findall(r'(?:option|add_argument)\(\s*"(--[a-z-]+)"', code)
    return {*others, "--help", "--strict"} | {flag for members in command_line().values() for flag in members}


def wrong_mentions(page):
    for span in page.spans:
        first, _, rest = span.partition(" ")
        if first == "pitbook" or (
            first in COMMANDS and re.match("[a-z-]", rest) and span not in NOT_COMMANDS
        ):
            if mistake := mistake_in_mention(rest if first == "pitbook" else span):
                yield f"`{span}`: {mistake}"
        elif re.fullmatch("--[a-z][a-z-]*", first) and first not in every_flag():
            yield f"`{span}`: no command has that flag."


def broken_links(page):
    for link in page.links:
        url = urlsplit(link)
        target = (page.path.parent / unquote(url.path)).resolve() if url.path else page.path
        if not url.scheme and not (
            target.exists() and (not url.fragment or unquote(url.fragment) in Page(target).anchors)
        ):
            yield link


@each_page
def test_its_commands_run_and_its_examples_are_accepted(page, follow):
    follow(page)


@each_page
def test_its_prose_names_real_commands_and_flags(page):
    assert list(wrong_mentions(page)) == []


@each_page
def test_its_links_lead_somewhere(page):
    assert list(broken_links(page)) == []


def test_the_protocols_example_is_a_sound_frame():
    [block] = Page(ROOT / "docs/gateway-protocol.md").blocks
    sent = block.text.strip().replace("<STX>", "\x02").replace("<LF>", "\n").encode()
    content, check = sent[1:].rsplit(b"*", 1)
    assert int(check, 16) == crc32(content)
    assert frame(json.loads(content)) == sent


def page_of(text):
    Path("page.md").write_text(text, encoding="utf-8")
    return Page(Path("page.md").resolve())


@pytest.mark.parametrize(
    ("language", "text", "cause"),
    [
        ("sh", "pitbook setup absent.toml", "exits with 2"),
        ("sh", "pitbook setup x --db postgresql://db/room --efective 1", "no --efective"),
        ("sh", "export PITBOOK_DB=postgresql://db/room\npitbook setup", "Missing argument"),
        (
            "sh",
            "pitbook setup examples/21-plus-3/house.toml\npitbook serve --port http",
            "not a valid integer",
        ),
        ("sh", "pitbook setup examples/21-plus-3/house.toml\ncurl http://127.0.0.1/api/v1/meters", "401"),
        ("sh", "make coffee", "has no"),
        ("sh", "pitbok verify", "Nothing checks"),
        ("console", "$ pitbook setup examples/21-plus-3/house.toml\nAll done", "does not print 'All done'"),
        ("", "pitbook verify", "Mark a block"),
        ("toml", "[tables.BJ-1]\ndeks = 6", "deks"),
        ("json", '{"id": "1", "table": "BJ-99", "at": "2026-03-07 20:00", "sensor_counts": [1]}', "BJ-99"),
    ],
)
def test_a_wrong_example_is_caught(follow, language, text, cause):
    with pytest.raises(AssertionError, match=f"(?s)page.md, line 1: .*{cause}"):
        follow(page_of(f"```{language}\n{text}\n```\n"))


def test_wrong_prose_is_caught():
    wrong = [
        "pitbook prize spend",
        "prize pay --gold",
        "pitbook report luck",
        "report prizes --where luck=1",
        "--gold",
    ]
    page = page_of(" ".join(f"`{span}`" for span in [*wrong, "prize pay PRIZE --cash", "pitbook"]))
    assert [mistake.split("`")[1] for mistake in wrong_mentions(page)] == wrong
    page = page_of(
        "# A meter (-695)\n[1](#a-meter--695) [2](page.md#b) ![3](absent.png) [4](https://example.com)"
    )
    assert list(broken_links(page)) == ["page.md#b", "absent.png"]
