"""Why other responses lose: the most that the defender could get under each of them.

The paper's method solves a problem for every option, so its table is complete. Any other game may
have too many responses for that, and then only those nearest to the optimal one are solved.
"""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import combinations, islice, product
from typing import NamedTuple

from ...algebra.number import Algebraic, number
from ...engine.best import best_strategy, restriction_of
from ...engine.paper.algorithms import Standing
from ...engine.paper.problems import linear_program
from ...errors import CheckError, NeverAttackedError
from ...model.model import Model
from ...model.options import (
    ResolvedAttacker,
    Response,
    attacker_utility,
    attackers_of,
    defender_payoff,
)
from ...model.responses import by_name
from ...model.restriction import read_restriction
from ...output.blocks import Block, Heading, Table, mention
from ...output.numerals import cell, short
from ...results.strategy import response_of
from ...tools.solve.solution import Solution
from .wording import listed_names

MOST_RIVALS = 12  # each takes one solve with all choices fixed
_INFEASIBLE = "infeasible"


def option_blocks(
    solution: Solution, standings: Sequence[Standing], winner: Standing
) -> Iterator[Block]:
    """The table of a plain game, from the paper's problems P_n."""
    if len(standings) == 1:
        return
    model, rows = solution.model, []
    yield Heading("The attacker's other options")
    for standing in standings:
        name = (
            "none (abstains)" if standing.target is None else mention(model.names[standing.target])
        )
        if standing is winner:
            rows.append([name, cell(solution.punishment), cell(solution.defender_utility), "best"])
        elif answer := standing.best:
            verdict = "ties" if answer.S == solution.defender_utility else "less"
            rows.append([name, cell(number(answer.x)), cell(answer.S), verdict])
    if len(rows) > 1:
        yield "Each option that can be a best response has a problem of its own."
        caption = "The defender's best, for each choice of the attacker."
        yield Table("options", caption, "lrrl", ["attacked", "$x$", "utility", ""], rows)
    never = [standing.target for standing in standings if standing.best is None]
    if never:
        names = [model.names[target] for target in never if target is not None]
        choices = [f"attacks {listed_names(names, 'or')}"] if names else []
        if None in never:
            choices.append("abstains")
        level = short(linear_program(model, model.max_punishment).level)
        yield (
            f"Whatever the defender does, the attacker can get at least ${level}$. "
            f"So he never {' and never '.join(choices)}, which would give him less."
        )


def rival_blocks(solution: Solution) -> Iterator[Block]:
    """The table of any game, from certified solves. Only the punishment may have been fixed."""
    attackers = attackers_of(solution.model)
    choices = [list(islice(_choices(each), MOST_RIVALS + 2)) for each in attackers]
    responses = list(islice(product(*choices), MOST_RIVALS + 2))
    if len(responses) == 1:
        return
    yield Heading("The other responses")
    if len(responses) <= MOST_RIVALS + 1:
        choosers = [k for k, own in enumerate(choices) if len(own) > 1]
        yield _all_responses(solution, responses, choosers)
    else:
        yield _nearest_responses(solution)


def _choices(attacker: ResolvedAttacker) -> Iterator[tuple[int, ...]]:
    most = min(attacker.attacks, len(attacker.options))
    for size in range(most + 1) if attacker.may_abstain else [most]:
        yield from combinations(attacker.options, size)


def _all_responses(solution: Solution, responses: list[Response], choosers: list[int]) -> Table:
    """`choosers` are the attackers who have more than one choice. Each gets a column."""
    model, own = solution.model, response_of(solution)
    names = list(solution.responses)
    header = [mention(names[k]) for k in choosers] if len(names) > 1 else ["attacked"]
    rows = [
        [*(_targets_cell(model, response[k]) for k in choosers), *_outcome(solution, response)]
        for response in sorted(responses, key=lambda response: response != own)
    ]
    scope = f"The table covers all {len(responses)} responses."
    if len(choosers) < len(names):
        scope += " An attacker who has only one choice is left out."
    return _table(solution, header, rows, scope)


class _Switch(NamedTuple):
    """A change in one attack of one attacker. None stands for an attack that is not made."""

    attacker: int
    old: int | None
    new: int | None

    def applied_to(self, response: Response) -> Response:
        targets = {*response[self.attacker], self.new} - {self.old}
        changed = tuple(sorted(target for target in targets if target is not None))
        return (*response[: self.attacker], changed, *response[self.attacker + 1 :])


def _switches(attackers: Sequence[ResolvedAttacker], response: Response) -> Iterator[_Switch]:
    for k, (attacker, own) in enumerate(zip(attackers, response, strict=True)):
        has_spare_attack = len(own) < attacker.attacks
        others = [target for target in attacker.options if target not in own]
        for old in [*own, *[None] * has_spare_attack]:
            may_drop = attacker.may_abstain and old is not None
            yield from (_Switch(k, old, new) for new in [*others, *[None] * may_drop])


def _nearest_responses(solution: Solution) -> Table:
    model, own = solution.model, response_of(solution)
    attackers = attackers_of(model)
    x, p = solution.punishment, list(solution.probabilities.values())

    def losses(switch: _Switch) -> tuple[Algebraic, Algebraic]:
        """What the switch costs him, and then her, if she keeps her strategy."""
        attacker, his, hers = attackers[switch.attacker], Algebraic(0), Algebraic(0)
        for target, sign in (switch.old, 1), (switch.new, -1):
            if target is not None:
                option = attacker.options[target]
                his += attacker_utility(option, x, p[target]) * sign
                hers += defender_payoff(option, x, p[target]) * (attacker.weight * sign)
        return his, hers

    switches = list(_switches(attackers, own))
    nearest = nsmallest(MOST_RIVALS, switches, key=losses)
    header = ["attacker"] * (len(attackers) > 1) + ["attacks", "instead of"]
    rows = [["(no change)", *[""] * (len(header) - 1), *_outcome(solution, own)]]
    for switch in nearest:
        who = [mention(attackers[switch.attacker].name)] * (len(attackers) > 1)
        change = (_targets_cell(model, [] if t is None else [t]) for t in (switch.new, switch.old))
        rows.append([*who, *change, *_outcome(solution, switch.applied_to(own))])
    near = f"the {len(switches)} responses that differ from the best in one attack"
    scope = f"The table covers {near}."
    if len(nearest) < len(switches):
        scope = (
            f"Of {near}, the table covers the {len(nearest)} that cost their attacker least "
            "against her best strategy."
        )
    scope += " No response that it leaves out gives her more than the best."
    return _table(solution, header, rows, scope)


def _targets_cell(model: Model, targets: Sequence[int]) -> str:
    return ", ".join(mention(model.names[target]) for target in targets) or "(nothing)"


def _outcome(solution: Solution, response: Response) -> list[str]:
    """The cells for x, for her utility and for the verdict, when this response is required."""
    model, optimum = solution.model, solution.defender_utility
    if response == response_of(solution):
        return [cell(solution.punishment), cell(optimum), "best"]
    fixed = restriction_of(solution).punishment
    try:
        rival = best_strategy(model, read_restriction(model, fixed, None, by_name(model, response)))
    except NeverAttackedError:
        return ["", _INFEASIBLE, ""]
    if rival.defender_utility > optimum:
        raise CheckError("a rival response gives the defender more than the checked optimum")
    verdict = "ties" if rival.defender_utility == optimum else "less"
    return [cell(rival.punishment), cell(rival.defender_utility), verdict]


def _table(solution: Solution, header: list[str], rows: list[list[str]], scope: str) -> Table:
    where = " at the fixed punishment" if solution.restriction else ""
    caption = (
        f"For each response, the most that the defender can get{where} while it is a best "
        f"response. Each such value is certified. {scope}"
    )
    if any(_INFEASIBLE in row for row in rows):
        caption += (
            f" An infeasible response is best against no strategy{where}; that rests on an exact "
            "search, and has no certificate."
        )
    alignment = "l" * len(header) + "rrl"
    return Table("options", caption, alignment, [*header, "$x$", "utility", ""], rows)
