"""The worked example of a game, in the paper's notation."""

from collections.abc import Iterator

from gmpy2 import mpq

from ... import solver
from ...algebra.number import number
from ...errors import CheckError, InputError
from ...model.game import Game, model_of
from ...model.model import Model
from ...model.rationals import whole_number
from ...paper.algorithms import Answer, best
from ...paper.problems import Problem, linear_program
from ...paper.regions import STATIONARY, Region
from ...paper.survey import Standing, deterring, survey
from ...results.solution import Solution
from ...symbolic.payoffs import exact, of_problem, x
from ...symbolic.sections import Style, exactly, label, problem_blocks, subproblem_blocks
from ...symbolic.subproblem import Subproblem, origin_words
from ..typeset.document import Block, Document, Heading, Table, display, mention
from ..typeset.numerals import Numerals
from .conclusion import optimum_blocks, rival_blocks

MAX_TARGETS = 200
MAX_TARGETS_FOR_P = 8  # beyond this, P_n would only repeat the table of deltas at length
MAX_DIGITS, NUMBER_ROOM = 24, 7.0


def explain(game: Game, *, full: bool = False, max_degree: int = 8) -> Document:
    """The derivation of the optimum. With `full`, every feasible subproblem is traced.

    A polynomial past `max_degree` is described and not printed.
    """
    model = model_of(game)
    if len(model.payoffs) > MAX_TARGETS:
        cause = f"a worked example takes at most {MAX_TARGETS} targets, not {len(model.payoffs)}"
        raise InputError(f"targets: {cause}")
    degree = whole_number(max_degree, "max_degree", 1, 10**6)
    style = Style(Numerals.of(model, NUMBER_ROOM), degree, MAX_DIGITS)
    solution, standings = solver.solve(game), survey(model)
    winner = _agreed(solution, standings)
    blocks = [*_game_blocks(model, style)]
    if winner.target is None:
        blocks += _abstention_blocks(model, style)
    else:
        blocks += _target_blocks(model, winner, style, full)
    for other in standings if full else []:
        if other is not winner and other.best is not None:
            abstains = other.target is None
            blocks += (
                _abstention_blocks(model, style)
                if abstains
                else _target_blocks(model, other, style, True)
            )
    blocks += rival_blocks(model, standings, winner, style)
    blocks += optimum_blocks(solution, style)
    return Document(blocks, model.names)


def _agreed(solution: Solution, standings: list[Standing]) -> Standing:
    """The derivation is the paper's, so it must arrive at the solver's checked answer."""
    leader = best(standing.best for standing in standings)
    if leader is not None and leader.S == solution.defender_utility:
        name = None if leader.attacked is None else solution.game.names[leader.attacked]
        if name == solution.attacked and number(leader.x) == solution.punishment:
            return next(standing for standing in standings if standing.best is leader)
    raise CheckError("the derivation does not arrive at the checked optimum")


def _game_blocks(model: Model, style: Style) -> Iterator[Block]:
    n, cell = len(model.payoffs), style.numerals.cell
    yield Heading("The game")
    audits = "one target" if model.k == 1 else f"up to {model.k} targets"
    limit = style.numerals.rational(model.max_punishment, flat=True)
    cost = style.math(sum((exact(c) * x**power for power, c in enumerate(model.cost, 1)), exact(0)))
    yield (
        f"There {'is one target' if n == 1 else f'are {n} targets'}, and the defender audits "
        rf"{audits} at random. She also sets a punishment $x$, with $0 \le x \le {limit}$, which "
        f"costs her ${cost}$."
        + " The attacker may abstain, and then he gets $0$."
        * model.dummy_target
        + " The payoffs of the defender ($D$) and the attacker ($A$) depend on whether the "
        "attacked target is audited ($a$) or unaudited ($u$):"
    )
    header = ["target", "$U^a_D$", "$U^u_D$", "$U^a_A$", "$U^u_A$"]
    payoffs = [[mention(i), *map(cell, row)] for i, row in enumerate(model.payoffs)]
    gaps = [[cell(a - b), cell(d - c)] for a, b, c, d in model.payoffs]
    meaning = r"An audit adds $\Delta_D = U^a_D - U^u_D$ to her payoff and takes "
    meaning += r"$\Delta = U^u_A - U^a_A$, and the punishment, from his"
    names = [r"$\Delta_D$", r"$\Delta$"]
    if (
        max(len(text) for row, gap in zip(payoffs, gaps, strict=True) for text in row[1:] + gap)
        <= 9
    ):
        yield Table(
            "lrrrrrr", [header + names, *(a + b for a, b in zip(payoffs, gaps, strict=True))]
        )
        yield meaning + "."
    else:
        yield Table("lrrrr", [header, *payoffs])
        yield meaning + ":"
        yield Table(
            "lrr", [["target", *names], *([mention(i), *gap] for i, gap in enumerate(gaps))]
        )


def _target_blocks(model: Model, standing: Standing, style: Style, full: bool) -> Iterator[Block]:
    problem = Problem(model, standing.target or 0)
    data = of_problem(problem)
    yield from problem_blocks(Subproblem(data, 1), style, full or problem.n <= MAX_TARGETS_FOR_P)
    yield from _no_punishment_blocks(model, standing, style)
    regions = [region for region, _ in standing.regions]
    chosen = next((region for region, answer in standing.regions if answer is standing.best), None)
    if not regions:
        return
    yield "For $x > 0$, Lemmas 1 and 2 split $P_n$ into subproblems. These are the feasible ones:"
    rows = [
        [f"${label('Q', region, region.i)}$", _origin(region, answer)]
        + [style.numerals.cell(value) for value in (number(answer.x), answer.S)]
        for region, answer in standing.regions
    ]
    yield Table("rlrr", [["", "best candidate", "$x$", "utility"], *rows])
    if chosen is None:
        yield "None of them beats $x = 0$." + " We derive the first." * (not full)
    elif len(regions) > 1 and not full:
        yield f"The best is ${label('Q', chosen, chosen.i)}$, which we now derive."
    for region in regions if full else [chosen or regions[0]]:
        yield from subproblem_blocks(Subproblem(data, region.i, region), style)


def _origin(region: Region, answer: Answer) -> str:
    found = next(each for each in region.candidates if each.point is answer.x)
    return origin_words(found.origins, region.i) or STATIONARY


def _no_punishment_blocks(model: Model, standing: Standing, style: Style) -> Iterator[Block]:
    program, value = linear_program(model, mpq(0)), style.numerals.short
    level = value(number(program.level))
    intro = f"At $x = 0$ this is a linear program. The audits can hold the attacker to ${level}$"
    if standing.no_punishment is None or standing.target is None:
        yield f"{intro}, but no lower. That is more than this target offers, so it is infeasible."
        return
    chance = program.probabilities(Problem(model, standing.target).attacked)[standing.target]
    utility = value(standing.no_punishment.S)
    yield f"{intro}. Then $p_n = {value(number(chance))}$, and the defender gets ${utility}$."


def _abstention_blocks(model: Model, style: Style) -> Iterator[Block]:
    yield Heading("The problem $P_0$: the attacker abstains")
    tempting = [row for row in model.payoffs if row[3] > 0]
    answers, cell = deterring(model), style.numerals.cell
    least = number(answers[0].x)
    if tempting:
        yield (
            r"He abstains if no target offers more than $0$. That takes $p_j \ge U^u_A(t_j) / "
            r"(x + \Delta_j)$ wherever $U^u_A(t_j) > 0$, so the punishment must satisfy"
        )
        needs = (style.math(exact(u) / (x + exact(u - caught))) for _, _, caught, u in tempting)
        cap = max(row[2] for row in model.payoffs)
        bounds = [rf"x \ge {style.numerals.rational(cap)}"] * (cap > 0 and model.k > 1)
        yield display(" + ".join(needs) + rf" \le {model.k}", *bounds)
        yield "The left side falls as $x$ grows. Call the least $x$ that deters him $x_0$."
        yield from exactly("x_0", least, style)
    else:
        yield "No target offers him more than $0$, so he may abstain at any $x$, from $x_0 = 0$ on."
    yield "The defender then pays only the cost. It is least at an end or at a stationary point:"
    kinds = ["$x_0$"] + [
        "largest $x$" if number(a.x) == model.max_punishment else STATIONARY for a in answers[1:]
    ]
    rows = [[kind, cell(number(a.x)), cell(a.S)] for kind, a in zip(kinds, answers, strict=True)]
    yield Table("lrr", [["candidate", "$x$", "utility"], *rows])
