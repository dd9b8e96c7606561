"""pitbook verify"""

import click

from api.cli.terminal import counted, db_option, format_option, open_ledger, progress_bar, show, show_json


@click.command("verify")
@format_option("text", "json")
@db_option
def command(format: str) -> int:
    """Check every seal, and that the reports equal the events."""
    from projections.verification import verify

    with open_ledger() as ledger, progress_bar("Verifying") as progress:
        verdict = verify(ledger, progress)
    head = verdict.head
    if format == "json":
        problems = [problem._asdict() for problem in verdict.problems]
        show_json(
            {
                "ok": verdict.ok,
                "events": head.last_position,
                "seals": head.number,
                "head": head.digest,
                "problems": problems,
            }
        )
    elif verdict.ok:
        checked = f"{counted(head.last_position, 'event')} under {counted(head.number, 'seal')}"
        show(f"OK: {checked}, and the reports equal them.")
        show(f"Head: {head.digest}")
    else:
        show("\n".join(f"FAILED: {problem.detail}" for problem in verdict.problems))
    return 0 if verdict.ok else 1
