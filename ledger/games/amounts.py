"""Whole cents: how they are written in a message, and how they are shared out."""

from collections.abc import Sequence


def dollars(cents: int) -> str:
    whole, part = divmod(abs(cents), 100)
    return f"{'-' if cents < 0 else ''}${whole:,}{f'.{part:02}' if part else ''}"


def percent(basis_points: int) -> str:
    return f"{basis_points // 100}.{basis_points % 100:02}".rstrip("0").rstrip(".") + "%"


def apportion(cents: int, weights: Sequence[int]) -> list[int]:
    """Shares in proportion to the weights. The odd cents go to the last shares, as the dealer pays."""
    whole = sum(weights)
    shares = [cents * weight // whole for weight in weights]
    for place in range(cents - sum(shares)):
        shares[-1 - place] += 1
    return shares
