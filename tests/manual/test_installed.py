"""What a user who has only the package needs. .ci/check-wheel tries the same from a real wheel."""

from pathlib import Path

from api import VERSION
from tests.room import EXAMPLES


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_the_version(pitbook):
    assert pitbook("--version")[:2] == (0, f"pitbook {VERSION}\n")


def test_the_examples_are_copied_out_and_never_over_anything(pitbook):
    assert pitbook("examples").status == 0
    assert files_in(Path("examples")) == files_in(EXAMPLES)

    mine = Path("examples/21-plus-3/house.toml")
    mine.write_text("name = 'Mine'")
    again = pitbook("examples")
    assert (again.status, "not empty" in again.err, mine.read_text()) == (2, True, "name = 'Mine'")
    assert pitbook("examples", mine).status == 2
