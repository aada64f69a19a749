"""A strategy as it is played: what each attack brings both players, and how attackers respond.

An attacker *takes* as many choices as he has attacks, and *passes* the others. If he may abstain,
an attack that he does not make is a choice like any other. His response is best just if nothing
that he passes pays him more than something that he takes.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from operator import attrgetter, ge, gt
from typing import NamedTuple, NoReturn, TypeAlias, cast

from gmpy2 import mpq

from ..algebra.number import Algebraic, enclosure, stored_rational
from ..checker.limits import Tally
from ..checker.subsets import best_subset
from ..model.model import Model
from ..model.options import (
    ABSTENTION,
    Option,
    ResolvedAttacker,
    Response,
    attacker_utility,
    attackers_of,
    defender_payoff,
    defender_total,
    option_of,
)
from ..model.responses import by_name
from ..results.strategy import ByName, SeveralAttacksError, Strategy, response_of, unusual

Number: TypeAlias = mpq | Algebraic  # a rational is kept as an mpq, which is faster
TIED_CASES = ("tight", "boundary")  # of Lemma 2
ZERO, ONE = mpq(0), mpq(1)


class MenuItem(NamedTuple):
    """One choice of one attacker, and what it brings each player."""

    option: Option
    his: Number
    hers: Number  # not yet multiplied by his weight, and without her costs


NO_ATTACK = MenuItem(ABSTENTION, ZERO, ZERO)
Measure = Callable[[MenuItem], Number]
his_utility: Measure = attrgetter("his")
her_payoff: Measure = attrgetter("hers")


def her_gain(taken: Iterable[MenuItem]) -> Number:
    return sum(map(her_payoff, taken), ZERO)


def his_gain(taken: Iterable[MenuItem]) -> Number:
    return sum(map(his_utility, taken), ZERO)


def targets_of(taken: Iterable[MenuItem]) -> tuple[int, ...]:
    return tuple(sorted(each.option.target for each in taken if each.option.target is not None))


class Menu(NamedTuple):
    """One attacker's choices, in the order of the tie-break, of which he takes `size`.

    What a choice pays him may be known only to lie between `least` and `most`. A response then
    counts as best unless something that he passes surely pays more than something that he takes.
    """

    choices: Sequence[MenuItem]
    size: int
    least: Measure = his_utility
    most: Measure = his_utility

    def favourite(self) -> list[MenuItem]:
        """The best response that gives the defender the most; of equal ones, the first."""
        return max(
            (
                [*forced, *heapq.nlargest(self.size - len(forced), free, key=her_payoff)]
                for forced, free in self._best_responses()
            ),
            key=her_gain,
            default=[],
        )

    def worst(self, margin: mpq = ZERO) -> Sequence[MenuItem]:
        """Of the responses within the margin of his best, the one that gives her the least.

        Of several that are equally bad for her, he takes one that pays him the most. With a margin,
        the numbers must be rational.
        """
        if not margin:
            best = (
                [*forced, *heapq.nsmallest(self.size - len(forced), free, key=lambda c: _harm([c]))]
                for forced, free in self._best_responses()
            )
            return min(best, key=_harm, default=[])
        favourite = self.favourite()
        bar = min(map(his_utility, favourite), default=ZERO) - margin
        near = self._replace(choices=[choice for choice in self.choices if choice.his >= bar])
        can_afford = partial(ge, margin - his_gain(favourite))
        worst = near._best_subject_to(lambda c: -c.hers, lambda c: -c.his, can_afford) or []
        return near._best_subject_to(his_utility, her_payoff, partial(ge, her_gain(worst))) or []

    def taken(self, targets: Sequence[int]) -> list[MenuItem]:
        """The choices that make up this response. Those that are not on the menu are missing."""
        attacks = [choice for choice in self.choices if choice.option.target in targets]
        abstentions = [choice for choice in self.choices if choice.option.target is None]
        return attacks + abstentions[: self.size - len(targets)]

    def is_best(self, targets: Sequence[int]) -> bool:
        taken = self.taken(targets)
        if len(taken) < self.size:
            return False
        passed = (self.least(each) for each in self.choices if each.option.target not in targets)
        highest = max(passed, default=None)
        return highest is None or all(self.most(choice) >= highest for choice in taken)

    def with_ties(self, best: Sequence[int], ties: Container[int | None]) -> "Menu":
        """These targets are known to pay him just what the worst choice of that response does."""
        level = min(map(his_utility, self.taken(best)), default=ZERO)
        choices = (c._replace(his=level) if c.option.target in ties else c for c in self.choices)
        return self._replace(choices=list(choices))

    def pays_as_much(self, targets: Sequence[int], best: Sequence[int]) -> bool:
        """As `is_best`, if one best response is known. It need not prove every other tie."""
        taken = self.taken(targets)
        return len(taken) == self.size and bool(his_gain(taken) == his_gain(self.taken(best)))

    def lead_over_worse(self, targets: Sequence[int]) -> Number | None:
        """What he must give up to leave her less than this response does, if he can."""
        is_worse = partial(gt, her_gain(self.taken(targets)))
        worse = self._best_subject_to(his_utility, her_payoff, is_worse)
        return None if worse is None else his_gain(self.favourite()) - his_gain(worse)

    def _best_subject_to(
        self, value: Measure, weight: Measure, fits: Callable[[mpq], bool]
    ) -> list[MenuItem] | None:
        """The attacks of the response with the most value, among those whose weight fits."""
        attacks = [choice for choice in self.choices if choice.option.target is not None]
        fewest = self.size if len(attacks) == len(self.choices) else 0
        sizes = range(fewest, min(self.size, len(attacks)) + 1)
        values, weights = (cast(list[mpq], list(map(each, attacks))) for each in (value, weight))
        found = best_subset(values, weights, sizes, fits, Tally("the search for worse responses"))
        return None if found is None else [attacks[index] for index in found]

    def _best_responses(self) -> Iterator[tuple[list[MenuItem], list[MenuItem]]]:
        """The best responses, in groups. Each takes all `forced` choices and any of the `free`.

        A group is defined by the most tempting choice that he may pass. He must take all that are
        more tempting than it, and can fill up with any that may pay him as much as it does.
        """
        choices = self.choices
        least = list(map(self.least, choices))
        top = heapq.nlargest(self.size, range(len(choices)), key=least.__getitem__)
        for rank, passed in enumerate(top):
            forced, bar = top[:rank], least[passed]
            free = [c for i, c in enumerate(choices) if i not in forced and self.most(c) >= bar]
            if rank + len(free) >= self.size:
                yield [choices[i] for i in forced], free


def _harm(taken: Sequence[MenuItem]) -> tuple[Number, Number]:
    return her_gain(taken), -his_gain(taken)


class _Attack(NamedTuple):
    attacked: str | None
    defender_utility: Algebraic


class Outcome(_Attack):
    """A pair: what the attacker picks (None if he abstains), and what the defender then gets."""

    _attacker = "attacker"

    @property
    def responses(self) -> Mapping[str, tuple[str, ...]]:
        return {self._attacker: () if self.attacked is None else (self.attacked,)}


class JointOutcome(NamedTuple):
    """The same for several attackers or attacks: the targets of each, and what she then gets."""

    responses: Mapping[str, tuple[str, ...]]
    defender_utility: Algebraic

    @property
    def attacked(self) -> NoReturn:
        cause = "this game has several attackers or several attacks"
        raise SeveralAttacksError(f"attacked: {cause}; use responses")


AnyOutcome: TypeAlias = Outcome | JointOutcome
Outcome.__module__ = JointOutcome.__module__ = "exactaudit"  # a pickle names no private module


def outcome_of(model: Model, response: Response, utility: Number) -> AnyOutcome:
    named, exact = dict(by_name(model, response)), Algebraic(0) + utility
    if not model.has_one_attack:
        return JointOutcome(ByName(tuple(named), named, ()), exact)
    ((attacker, targets),) = named.items()
    outcome = Outcome(next(iter(targets), None), exact)
    if model.attackers:
        outcome._attacker = attacker
    return outcome


def fastest(value: Algebraic) -> Number:
    rational = stored_rational(value)
    return value if rational is None else rational


def ends_of(value: Number) -> tuple[mpq, mpq]:
    """Rationals just below and above the value, or equal to it."""
    exact = fastest(value) if isinstance(value, Algebraic) else value
    return enclosure(exact).ends() if isinstance(exact, Algebraic) else (exact, exact)


class Play:
    def __init__(
        self,
        model: Model,
        x: Number,
        p: Mapping[int, Number],
        attackers: Sequence[ResolvedAttacker] = (),
    ) -> None:
        """A target left out of p is not audited. `attackers` saves resolving them again."""
        self.model, self.x, self.p = model, x, p
        self.attackers = attackers or attackers_of(model)

    @classmethod
    def of(cls, model: Model, x: Algebraic, p: Mapping[int, Algebraic]) -> "Play":
        return cls(model, fastest(x), {target: fastest(p[target]) for target in sorted(p)})

    @classmethod
    def of_strategy(cls, strategy: Strategy) -> "Play":
        """The play of an optimum. Its menus may leave out all but the best responses."""
        model, audited = strategy.model, unusual(strategy.probabilities)
        p = {target: audited[name] for target, name in enumerate(model.names) if name in audited}
        # With one attacker, the checker has already shown which targets tie for him. There may be
        # thousands, and to prove each tie again would take exact algebra.
        cases = unusual(strategy.cases)
        if model.is_general:
            play = cls(model, strategy.punishment, p)
            if len(play.attackers) == 1:
                ties = {t for t, name in enumerate(model.names) if cases.get(name) in TIED_CASES}
                play.menus = [play.menus[0].with_ties(response_of(strategy)[0], ties)]
            return play
        level = strategy.attacker_utility
        tied = {
            target: option_of(model, target)
            for target, name in enumerate(model.names)
            if cases.get(name, "slack") != "slack"
        }
        attacker = ResolvedAttacker("attacker", ONE, 1, model.dummy_target and level == 0, tied)
        play = cls(model, strategy.punishment, p, [attacker])
        play.menus = [Menu([choice._replace(his=level) for choice in play.menus[0].choices], 1)]
        return play

    @cached_property
    def menus(self) -> list[Menu]:
        """Each attacker's menu."""
        menus = []
        for attacker in self.attackers:
            size = min(attacker.attacks, len(attacker.options))
            abstentions = [NO_ATTACK] * size if attacker.may_abstain else []
            menus.append(Menu([*abstentions, *map(self._choice, attacker.options.values())], size))
        return menus

    def _choice(self, option: Option) -> MenuItem:
        if option.target is None or option.target not in self.p:
            return MenuItem(option, option.U, option.B)
        x, p = self.x, self.p[option.target]
        return MenuItem(option, attacker_utility(option, x, p), defender_payoff(option, x, p))

    def chance(self, target: int | None) -> Number:
        return ZERO if target is None else self.p.get(target, ZERO)

    def utility(self, response: Response) -> Number:
        """What the defender gets, all costs paid."""
        coverage = defaultdict(lambda: ZERO, self.p)
        return defender_total(self.model, self.attackers, response, self.x, coverage)

    def outcome(self, response: Response) -> AnyOutcome:
        return outcome_of(self.model, response, self.utility(response))

    def is_best(self, response: Response) -> bool:
        return all(menu.is_best(own) for menu, own in zip(self.menus, response, strict=True))

    def best_response(self) -> Response:
        """Each attacker's best response, with ties broken in the defender's favour."""
        return tuple(targets_of(menu.favourite()) for menu in self.menus)

    def worst_response(self, margin: mpq = ZERO) -> Response:
        """Each attacker's worst response for her within the margin, which gives her guarantee."""
        return tuple(targets_of(menu.worst(margin)) for menu in self.menus)

    def attacker_margin(self, response: Response) -> Number | None:
        """The least that an attacker must give up to leave her less than this response does."""
        leads = [
            menu.lead_over_worse(targets)
            for attacker, menu, targets in zip(self.attackers, self.menus, response, strict=True)
            if attacker.weight
        ]
        return min((lead for lead in leads if lead is not None), default=None)

    def within_bounds(self) -> "Play":
        """The nearest strategy whose numbers all lie in their ranges."""
        x = min(max(self.x, ZERO), self.model.max_punishment)
        p = {target: min(max(chance, ZERO), ONE) for target, chance in self.p.items()}
        for target in p.keys() & set(self.model.unauditable()):
            p[target] = ZERO
        unchanged = x is self.x and all(p[target] is self.p[target] for target in p)
        return self if unchanged else Play(self.model, x, p, self.attackers)
