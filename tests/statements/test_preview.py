import json
from pathlib import Path

import pytest

from tests.statements.samples import BAI2, CSV, OFX


@pytest.mark.parametrize("text", [OFX, BAI2, CSV], ids=["ofx", "bai2", "csv"])
def test_json_lists_the_transactions_and_no_ledger_is_made(pitbook, text):
    Path("march").write_text(text)
    ran = pitbook("bank", "preview", "march", "--format", "json")
    assert ran.status == 0
    assert [(row["account"], row["date"], row["amount"]) for row in json.loads(ran.out)] == [
        ("4401234", "2026-03-02", "1500.25"),
        ("4401234", "2026-03-05", "-200.00"),
    ]
    assert [path.name for path in Path().iterdir()] == ["march"]


def test_the_table_shows_the_balances(pitbook):
    assert pitbook("bank", "preview", "-", stdin=OFX.encode()).out.splitlines() == [
        "Account 4401234, USD, 2026-03-01 to 2026-03-31",
        "Date          Amount  Check  Description",
        "2026-03-01  1,000.00         Opening balance",
        "2026-03-02  1,500.25         Cage & pit",
        "2026-03-05   -200.00    101  Prize paid",
        "2026-03-31  2,300.25         Closing balance",
        "2 transactions, net $1,300.25",
    ]


def test_assumptions_and_discrepancies_go_to_standard_error(pitbook):
    ran = pitbook("bank", "preview", "-", stdin=CSV.replace("2300.25", "2300.26").encode())
    assert ran.status == 0
    assert "Note: Dates such as 03/02/2026 were read month first" in ran.err
    assert "Warning: The running balance does not follow" in ran.err


def test_the_options_settle_an_ambiguous_file(pitbook):
    text = b"02.03.2026;Prize;1.500\n"
    assert pitbook("bank", "preview", "-", stdin=text).status == 2
    options = "--date-order dmy --decimal-mark comma --columns date,description,amount --signs reversed"
    (row,) = json.loads(pitbook("bank", "preview", "-", "--format", "json", *options.split(), stdin=text).out)
    assert (row["date"], row["amount"], row["description"]) == ("2026-03-02", "-1500.00", "Prize")
