import pytest

from tests.tables.pit import WIRED, Pit


@pytest.fixture
def pit(tmp_path):
    pit = Pit(str(tmp_path / "pitbook.db"), WIRED)
    with pit.ledger:
        yield pit


@pytest.fixture
def any_pit(address):
    pit = Pit(address, WIRED)
    with pit.ledger:
        yield pit
