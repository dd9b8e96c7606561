from datetime import date
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger.statements import Transaction, new_transactions, read_statements
from tests.statements.samples import BAI2, CSV, OFX


def fee(day=2, cents=-12_50, description="Fee", **more):
    return Transaction(date(2026, 3, day), cents, description, **more)


@pytest.mark.parametrize(("first", "second"), [*permutations([OFX, BAI2, CSV], 2)], ids=range(6))
def test_the_same_days_in_another_format_add_nothing(first, second):
    one, other = (read_statements(text.encode(), "f").statements[0].transactions for text in (first, second))
    assert len(other) == 2
    assert new_transactions(other, one) == []
    assert [t.identity for t in other] == ["2026-03-02/150025/1", "2026-03-05/-20000/1"]


def test_the_second_of_two_identical_rows_is_new():
    assert new_transactions([fee(), fee()], [fee()]) == [fee(occurrence=2)]


def test_ids_made_up_for_each_download_add_nothing():
    assert new_transactions([fee(bank_id="NEW-1")], [fee(bank_id="OLD-1")]) == []


def test_a_reused_id_hides_nothing():
    assert new_transactions([fee(9, bank_id="A")], [fee(2, bank_id="A")]) == [fee(9, bank_id="A")]


def test_ids_that_last_tell_like_transactions_apart():
    anchor = fee(1, bank_id="A")
    new = new_transactions([anchor, fee(bank_id="C")], [anchor, fee(bank_id="B")])
    assert new == [fee(bank_id="C", occurrence=2)]


@pytest.mark.parametrize(
    ("old", "new"), [({"check_number": "101"}, {"check_number": "102"}), ({}, {"description": "Wire"})]
)
def test_a_different_transaction_of_the_same_day_and_amount_is_new(old, new):
    assert new_transactions([fee(**new)], [fee(**old)]) == [fee(**new, occurrence=2)]
    assert new_transactions([fee(**new), fee(**old)], [fee(**old)]) == [fee(**new, occurrence=2)]


@given(
    st.lists(
        st.builds(fee, st.integers(1, 5), st.sampled_from([-5, 5]), st.sampled_from(["Fee", "Wire", ""]))
    ),
    st.lists(st.tuples(st.integers(1, 5), st.integers(1, 5)), max_size=4),
)
def test_any_overlapping_downloads_add_up_to_the_month(month, periods):
    imported = []
    for first, last in [*periods, (1, 5)]:
        imported += new_transactions([t for t in month if first <= t.day.day <= last], imported)
    assert sorted((t.day, t.cents, t.description) for t in imported) == sorted(
        (t.day, t.cents, t.description) for t in month
    )
    assert len({t.identity for t in imported}) == len(month)
