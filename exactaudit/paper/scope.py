"""Which games are the paper's. proofs/coq/Theory/Problems.v calls them `paper_game`."""

from ..errors import InputError, shown
from ..model.model import Model


def outside_the_paper(model: Model) -> str | None:
    """Why the game is not one of the paper's, if it is not."""
    if model.auditors:
        return "the paper has one auditor who may audit any target, and this game lists auditors"
    if model.budget is not None:
        return "in the paper every audit takes the same effort, and this game has a budget"
    if model.k != 1 or model.max_punishment != 1:
        return "it needs one resource and a max_punishment of 1"
    if min(model.cost) < 0 or not any(model.cost):
        return "it needs a cost that is not zero and has no negative coefficient"
    for name, payoffs in zip(model.names, model.payoffs, strict=True):
        if not (payoffs.delta_D and payoffs.delta):
            player = "attacker" if payoffs.delta_D else "defender"
            return f"it needs {player}_audited to differ from {player}_unaudited at {shown(name)}"
    return None


def require_paper_model(model: Model) -> None:
    if cause := outside_the_paper(model):
        hint = "`solve` with its default method takes this game"
        raise InputError(f"the game is outside the paper's model: {cause}; {hint}")
