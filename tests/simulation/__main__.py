"""python -m tests.simulation DATABASE SEED FAULTS"""

import os
import sys
from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from tests.postgres import Server
from tests.simulation.simulation import Simulation


@click.command()
@click.argument("database", type=click.Choice(["sqlite", "postgresql"]))
@click.argument("seed", type=int)
@click.argument("faults", type=int)
def main(database, seed, faults):
    """Play days in a scratch ledger until there have been so many faults, and audit it."""
    with TemporaryDirectory() as folder, Server() if database == "postgresql" else nullcontext() as postgres:
        os.environ["PITBOOK_KEYS"] = folder
        simulation = Simulation(seed, Path(folder), postgres)
        wrong = simulation.run(faults)
    statuses = Counter(message.status for message in simulation.sent)
    sizes = {
        "days": simulation.days,
        "events": len(simulation.log.events),
        "faults": simulation.faults.total(),
    }
    for counts in (sizes, simulation.faults, simulation.mishaps, statuses):
        click.echo("".join(f"{count:9,}  {name}\n" for name, count in sorted(counts.items())))
    click.echo("\n".join(wrong) or "The auditor found nothing wrong.")
    sys.exit(bool(wrong))


main()
