"""A bank statement's transactions, as every door spells them in JSON."""

from typing import TYPE_CHECKING

from ledger.money import plain

if TYPE_CHECKING:
    from ledger.statements import Statement, Transaction


def transaction_as_json(statement: "Statement", transaction: "Transaction") -> dict[str, object]:
    return {
        "account": statement.account,
        "date": transaction.day.isoformat(),
        "amount": plain(transaction.cents),
        "description": transaction.description,
        "check_number": transaction.check_number,
        "currency": statement.currency,
    }
