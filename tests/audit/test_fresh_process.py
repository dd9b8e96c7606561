"""The regulator's process opens no ledger, so nothing but the check itself makes every event known."""

import subprocess

from projections.exports.audit.writing import export_audit
from tests.room import HOUSE, seat, start_pitbook


def test_an_export_with_events_from_all_over_the_ledger_passes_in_a_process_of_its_own(room, tmp_path):
    room.set_up(f'{HOUSE}\n[hardware]\nBJ-2 = "milky_way"')
    room.do("user add", name="cashier", role="cashier")
    room.do("attest", duties=["amount-posted"], reason="Seen")
    room.do("counter read", table="BJ-2", value=10)
    room.deal("Ks 9d", seat(1, sensors=[1]))
    with (tmp_path / "audit.zip").open("w+b") as file:
        export_audit(room.ledger, file, "auditor")
    with start_pitbook("verify", "audit.zip", stdout=subprocess.PIPE, text=True) as verify:
        said, _ = verify.communicate()
    assert verify.returncode == 0, said
