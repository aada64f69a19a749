"""What a heading or a key means. Roles come from these names alone, never from signs or order."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple

from ..model.payoffs import PAYOFFS
from ..model.settings import SETTINGS

NAME = "name"
SKIP = "skip"  # in --columns
REMARKS = (
    *("title", "description", "source", "author", "schema", "meta", "metadata"),
    *("comment", "comments", "note", "notes", "remark", "remarks"),
)
TOTALS = ("total", "totals", "sum", "grandtotal")
_NAMES = "name names target targets targetname targetid id label"
_PLAYERS = (
    "defender defenders def d auditor auditors leader theta \u03b8",
    "attacker attackers att atk a adversary adversarys adv follower psi \u03c8",
)
_STATES = (
    "audited covered cov caught protected a c",
    "unaudited uncovered unc uncov uncaught unprotected notaudited notcovered notcaught u",
)
_REWARD, _PENALTY = "reward rewards r", "penalty penalties p"
_FILLER = re.compile(r"utility|utilities|payoffs?|when|mathrm|text|(?<![a-z])(if|the|of)(?![a-z])")


def squashed(text: Any) -> str:
    """Only the letters and digits, in lower case, so that `$U^a_D$` is `uad`."""
    if not isinstance(text, str) or len(text) > 80:
        return ""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def _payoff_names() -> dict[str, str]:
    names: dict[str, str] = {}
    for player, state in product((0, 1), repeat=2):
        role, who = PAYOFFS[2 * player + state], _PLAYERS[player].split()
        for one, other in product(who, _STATES[state].split()):
            names |= dict.fromkeys((one + other, "u" + one + other, "u" + other + one), role)
            if len(one + other) > 2:  # U_d and U_a alone name no state
                names[other + one] = role
        # The defender is rewarded by an audit, and the attacker by its absence.
        for one, other in product(who, (_REWARD if player == state else _PENALTY).split()):
            names |= dict.fromkeys((one + other, other + one), role)
    return names


class Vocabulary(NamedTuple):
    values: tuple[str, ...]  # the roles of which each target needs a number
    settings: tuple[str, ...]
    names: Mapping[str, str]  # from a squashed heading to its role

    def role(self, heading: Any) -> str | None:
        if not isinstance(heading, str) or len(heading) > 80:
            return None
        if role := self.names.get(squashed(heading)):
            return role
        plain = _FILLER.sub("", heading.casefold())
        bare = re.sub(r"[(\[][^()\[\]]*[)\]]\W*$|_\{?[it]\}?(?![a-z])|,[it](?=\})", "", plain)
        return self.names.get(squashed(plain)) or self.names.get(squashed(bare))

    def near_miss(self, heading: Any, cutoff: float) -> str | None:
        """The setting of which this looks like a misspelling."""
        word = squashed(heading)
        spellings = {n: r for n, r in self.names.items() if r in self.settings and len(n) > 3}
        close = difflib.get_close_matches(word, spellings, n=1, cutoff=cutoff)
        return spellings[close[0]] if close else None


def _spellings(**roles: str) -> dict[str, str]:
    return {word: role for role, words in roles.items() for word in words.split()}


GAME = Vocabulary(
    PAYOFFS,
    SETTINGS,
    _payoff_names()
    | _spellings(
        name=_NAMES,
        cost="cost",
        dummy_target="dummytarget",
        resources="resources",
        max_punishment="maxpunishment",
    ),
)
CLAIM = Vocabulary(
    ("probabilities",),
    ("punishment", "attacked"),
    _spellings(
        name=_NAMES,
        probabilities="probabilities probability prob p pi coverage auditprobability",
        punishment="punishment x",
        attacked="attacked attackedtarget targetattacked bestresponse",
    ),
)
