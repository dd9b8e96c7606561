"""Files as the first version wrote them. Every later version must read them, so they are never made again.

They hold March 7 and 8: two $5 wagers, then the top hand for $10,003, of which $5,000 is paid.
"""

import json
from pathlib import Path

FILES = Path(__file__).with_name("version-1")


def test_its_audit_export_still_passes(pitbook):
    given = "--key", FILES / "key.pem", "--head", FILES / "head.json"
    verdict = json.loads(pitbook("verify", FILES / "audit.zip", *given, "--format", "json").out)
    assert (verdict["problems"], verdict["rounds"], verdict["liabilities"]) == (
        [],
        1,
        {"aces": "15003.000000"},
    )


def test_its_backup_still_restores_and_says_that_the_key_is_elsewhere(pitbook):
    ran = pitbook("restore", FILES / "backup.zip")
    assert (ran.status, "signing key cannot be read" in ran.err) == (0, True)
    assert pitbook("verify", "--head", FILES / "audit.zip", "--key", FILES / "key.pem").status == 0
    [prize] = pitbook("report", "prizes", "--format", "csv").rows
    assert (prize["unpaid"], prize["winner"]) == ("5003.00", "the winner")
