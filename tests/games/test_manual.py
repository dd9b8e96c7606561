"""The house-file passages in docs/games work as printed."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_passages_set_up_and_pay(pitbook):
    pages = sorted((ROOT / "docs/games").glob("*.md"))
    passages = [toml for page in pages for toml in re.findall(r"```toml\n(.*?)```", page.read_text(), re.S)]
    Path("house.toml").write_text(
        "\n".join([(ROOT / "examples/five-games/house.toml").read_text(), *passages])
    )
    Path("rounds.jsonl").write_text(
        '{"id": "1", "table": "TA-1", "at": "2026-03-07T20:00:00-08:00", "dealer": "As Kd", "seats": ['
        '{"seat": 1, "wagers": {"main": "10"}, "play": "Qh Qh", "lammer": true},'
        '{"seat": 2, "wagers": {"main": "5"}, "play": "2c 3c", "lammer": true}]}\n'
        '{"id": "2", "table": "BJ-4", "at": "2026-03-07T20:01:00-08:00", "dealer": "8d 8d 8d", "seats": ['
        '{"seat": 1, "wagers": {"main": "10", "bust_bonus": "2"}, "play": "Ks Qd stand"}]}\n'
    )
    assert pitbook("setup", "house.toml").status == 0
    assert pitbook("ingest", "rounds.jsonl").status == 0
    due = {row["wager"]: row["net_due"] for row in pitbook("report", "wagers", "--format", "csv").rows}
    assert (due["queens_treasure"], due["envy_bonus"], due["bust_bonus"]) == ("1000.00", "500.00", "200.00")
