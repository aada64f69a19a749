"""A solution as CSV: a row for each target, with what holds for all of them repeated."""

import csv
import io

from ...output.files import csv_text
from ...results.by_name import unusual
from ...results.solution import Solution
from .highlights import APPEAL


def solution_csv(solution: Solution, digits: int) -> str:
    p = {name: value.decimal(digits) for name, value in unusual(solution.probabilities).items()}
    zero = f"{0:.{digits}f}"
    constants = {
        "punishment": solution.punishment.decimal(digits),
        "defender_utility": solution.defender_utility.decimal(digits),
    }
    if solution.restriction:  # so that the file cannot pass for the optimum
        constants["fixed"] = " and ".join(solution.restriction)
    shares = _shares(solution, digits) if solution.game.auditors else None
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        [
            "target",
            "probability",
            "for_the_attacker",
            *constants,
            *(() if shares is None else ["audited_by"]),
        ]
    )
    for name, case in solution.cases.items():
        row = [csv_text(name), p.get(name, zero), APPEAL[case], *constants.values()]
        writer.writerow(
            row if shares is None else [*row, csv_text("; ".join(shares.get(name, ())))]
        )
    return text.getvalue()


def _shares(solution: Solution, digits: int) -> dict[str, list[str]]:
    shares: dict[str, list[str]] = {}
    for auditor, audits in solution.assignment.items():
        for target, share in audits.items():
            shares.setdefault(target, []).append(f"{auditor}: {share.decimal(digits)}")
    return shares
