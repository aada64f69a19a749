"""P_n, Q_{n,i} and R_{n,i} as displayed formulas."""

from collections.abc import Iterable, Mapping, Sequence

from ...output.blocks import Display, Line
from ..symbolic.optimization import Constraint, SymbolicProgram
from ..symbolic.problem import SymbolicProblem, x
from .polynomials import Detail

Summary = Mapping[
    str, Sequence[str]
]  # by role, lines with an index j that replace many constraints
_SIGNS = {"==": "=", "<=": r"\le"}


def program_display(
    program: SymbolicProgram, detail: Detail, summary: Summary | None = None
) -> Display:
    summary, lines = summary or {}, []
    bounds = [part for part in program.parts if part.role == "bound"]
    for role in dict.fromkeys(part.role for part in program.parts if part.role != "bound"):
        spelt_out = (_constraint(part, detail) for part in program.parts if part.role == role)
        lines += [[text] for text in summary.get(role, spelt_out)]
    kept = [part for part in bounds if part.j is None or "bound" not in summary]
    lines.append([*summary.get("bound", ()), *_chained(kept, detail)])
    labels = [r"\text{s.t.}"] + [""] * (len(lines) - 1)
    objective = Line(r"\max", [detail.formula(program.objective)])
    return Display([objective, *map(Line, labels, lines)])


def _constraint(part: Constraint, detail: Detail) -> str:
    is_named = part.role == "incentive" and part.relation.rel_op == "<="
    return (rf"C_{{({part.j})}}\colon " if is_named else "") + detail.formula(part.relation)


def _chained(bounds: Iterable[Constraint], detail: Detail) -> list[str]:
    """As in the paper: 0 <= p and p <= 1 become 0 <= p <= 1."""
    chains: list[str] = []
    open_end = None
    for relation in (bound.relation for bound in bounds):
        text = detail.formula(relation)
        if relation.lhs == open_end:
            text = chains.pop() + text.removeprefix(detail.formula(open_end))
        chains.append(text)
        open_end = relation.rhs if relation.lhs == 0 else None
    return chains


def _total_sign(program: SymbolicProgram) -> str:
    return next(_SIGNS[part.relation.rel_op] for part in program.parts if part.role == "total")


def _excess_of_j(problem: SymbolicProblem, detail: Detail) -> str:
    return rf"{detail.formula(problem.excess(0))} + \delta_{{(j),n}}"


def summary_of_P(problem: SymbolicProblem, P: SymbolicProgram, detail: Detail) -> Summary:
    incentive = rf"{_excess_of_j(problem, detail)} \le p_{{(j)}} (x + \Delta_{{(j)}})"
    return {
        "incentive": [rf"C_{{(j)}}\colon {incentive}"],
        "total": [rf"p_n + \textstyle\sum_j p_{{(j)}} {_total_sign(P)} {problem.resources}"],
        "bound": [r"0 \le p_{(j)} \le 1"],
    }


def summary_of_Q(problem: SymbolicProblem, Q: SymbolicProgram, i: int, detail: Detail) -> Summary:
    incentive = rf"{_excess_of_j(problem, detail)} = p_{{(j)}} (x + \Delta_{{(j)}})"
    total = rf"p_n + \textstyle\sum_{{j \ge {i}}} p_{{(j)}}"
    return {
        "incentive": [incentive],
        "total": [f"{total} {_total_sign(Q)} {problem.resources}"],
        "bound": [r"0 \le p_{(j)} \le 1"],
    }


def mass_of(problem: SymbolicProblem, detail: Detail) -> str:
    """What multiplies p_n in the total of R, written with the sum S."""
    x_delta = detail.formula(x + problem.delta_n)
    return f"1 + {x_delta if problem.delta_n == 0 else f'({x_delta})'} S(x)"


def summary_of_R(problem: SymbolicProblem, R: SymbolicProgram, detail: Detail) -> Summary:
    total = f"p_n ({mass_of(problem, detail)}) {_total_sign(R)} {problem.resources} - T(x)"
    if problem.resources == 1:
        return {"total": [total]}
    certain = rf"{_excess_of_j(problem, detail)} \le x + \Delta_{{(j)}}"
    return {"total": [total], "bound": [certain]}
