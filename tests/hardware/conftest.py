import pytest

from hardware_adapters.gateway.spool import Spool
from tests.hardware.line import Line
from tests.tables.pit import WIRED, Pit


@pytest.fixture
def line(tmp_path):
    pit = Pit(":memory:", WIRED)
    with pit.ledger, Spool(tmp_path / "gateway.spool", create=True) as spool:
        yield Line(spool, pit)
