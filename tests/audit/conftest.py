import pytest

from tests.audit.forgery import Export
from tests.room import Room, seat


@pytest.fixture(scope="session")
def _march_8(tmp_path_factory):
    folder = tmp_path_factory.mktemp("audit")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PITBOOK_KEYS", str(folder / "keys"))
        room = Room(str(folder / "ledger.db"))
        with room.ledger:
            room.do("key make")
            room.deal("9s 9d", seat(1, sensors=[1]), seat(2, sensors=[1]))
            room.set_clock("2026-03-08 20:00")
            room.hit()
            room.deal("9s 9d", seat(1, "Th Kd stand", sensors=[1], net_paid={"main": "15"}))
            return folder / "keys", Export.of(room, "2026-03-08", "2026-03-08")


@pytest.fixture
def export(_march_8, monkeypatch):
    """March 8, which opens with $10,002 on the meter. Seal 4 wins $10,003, and seal 5 is a mispay."""
    keys, made = _march_8
    monkeypatch.setenv("PITBOOK_KEYS", str(keys))
    return Export(made)
