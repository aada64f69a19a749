"""What a heading or a key means, and what the user has said about the form of a source.

Roles come from names alone, never from signs or order.
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ..errors import InputError, shown, unknown_key
from ..model.model import RATES, SETTINGS
from ..model.targets import PAYOFFS, composed
from .cells import MARKS, Cell, Row
from .notes import option
from .units import NO_UNIT, Unit, split_unit

NAME = "name"
SKIP = "skip"  # an option, and a word in the user's list of columns
AUDITORS, EFFORT, BUDGET = "auditors", "effort", "budget"
ATTACKER, ATTACKERS, WEIGHT, ATTACKS = "attacker", "attackers", "weight", "attacks"
GENERAL_SETTINGS = (*RATES, ATTACKS)  # each may have a row, or else a column
FURTHER_ROLES = (AUDITORS, EFFORT, *GENERAL_SETTINGS, ATTACKER, WEIGHT)  # of columns
FURTHER_NUMBERS = (EFFORT, *GENERAL_SETTINGS, WEIGHT)  # those of these roles that take a unit
PROBABILITIES = "probabilities"
REMARKS = (
    *("title", "description", "source", "author", "schema", "meta", "metadata"),
    *("comment", "comments", "note", "notes", "remark", "remarks"),
)
TOTALS = ("total", "totals", "sum", "grandtotal")
LONGEST_HEADING = 80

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
_FILLER = r"utility|utilities|payoffs?|when|mathrm|text|(?<![a-z])(if|the|of)(?![a-z])"
_LAST_BRACKET = r"[(\[]([^()\[\]]*)[)\]]\W*$"
_TARGET_INDEX = r"_\{?[it]\}?(?![a-z])|,[it](?=\})"
_AMOUNTS = (
    "size|weight|value|count|amount|total|population|rank|priority|year|risk|score|level|staff"
    "|budget|cost|price|revenue|effort|hours|days|time|auditors|beds|records|volume|loss|^age$"
)
_KINDS_OF_TARGET = (
    "gate site ward location place department dept unit area zone node asset room terminal "
    "checkpoint station facility branch building route flight item case account cell key code"
)


def squashed(text: Cell) -> str:
    """Only the letters and digits, in lower case, so that `$U^a_D$` is `uad`."""
    if not isinstance(text, str) or len(text) > LONGEST_HEADING:
        return ""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def heads_row_numbers(heading: Cell) -> bool:
    """Such as "", "#", "No." and pandas' "Unnamed: 0"."""
    return squashed(heading) in ("", "no", "nr", "n", "i", "row", "index", "unnamed0", "x", "x1")


def heads_labels(heading: Cell) -> bool:
    """Such as "Gate" and "Ward no.": what stands below is a label, even if it is a number."""
    word = re.sub(r"(id|no|nr|number|code|name)$", "", squashed(heading))
    return word in (*_KINDS_OF_TARGET.split(), "target")


def heads_amounts(heading: Cell) -> bool:
    """Such as "Size" and "Share (%)": numbers below it are no labels, even whole ones."""
    has_unit = isinstance(heading, str) and split_unit(heading[:LONGEST_HEADING])[1] != NO_UNIT
    return has_unit or bool(re.search(_AMOUNTS, squashed(heading)))


@lru_cache(maxsize=4096)
def _readings(heading: str) -> list[tuple[str, Unit]]:
    """The squashed names that a heading may stand for, the most literal first."""
    found: list[tuple[str, Unit]] = []
    without_unit, unit = split_unit(heading)
    for text in (without_unit, heading):
        stated = unit
        plain = re.sub(_FILLER, "", text.casefold())
        found += [(squashed(text), stated), (squashed(plain), stated)]
        bracket = re.search(_LAST_BRACKET, text)
        if bracket and text == without_unit and not re.fullmatch(r"t?_?\{?[ijt]\}?", bracket[1]):
            stated = stated._replace(unknown=bracket[1].strip())
        found.append((squashed(re.sub(f"{_LAST_BRACKET}|{_TARGET_INDEX}", "", plain)), stated))
    return found


Roles = list[str | None]


class Vocabulary(NamedTuple):
    values: tuple[str, ...]  # the roles of which each target needs a number
    settings: tuple[str, ...]
    names: Mapping[str, str]  # from a squashed heading to its role
    chosen: Mapping[str, str] = {}  # the same, where the user has given the role
    skipped: frozenset[str] = frozenset()  # the squashed headings that the user leaves out

    @property
    def is_for_a_game(self) -> bool:
        return self.values == PAYOFFS

    def is_skipped(self, heading: Cell) -> bool:
        if not self.skipped or not isinstance(heading, str):
            return False
        return any(word in self.skipped for word, _ in _readings(heading[:LONGEST_HEADING]))

    def meaning(self, heading: Cell) -> tuple[str | None, Unit]:
        """The role of a column, and the unit that its heading states."""
        if not isinstance(heading, str) or not 0 < len(heading) <= LONGEST_HEADING:
            return None, NO_UNIT
        if not self.chosen and not self.skipped:
            if heading in (NAME, *self.values, *self.settings):
                return heading, NO_UNIT  # our own files are spared the patterns
            if not any(map(str.isalpha, heading)):
                return None, NO_UNIT
        for word, unit in _readings(heading):
            if word in self.chosen:
                return self.chosen[word], unit
        for word, unit in () if self.is_skipped(heading) else _readings(heading):
            role = self.names.get(word)
            if role == ATTACKER and word != squashed(heading):
                continue  # "Attacker payoff" and "Attacker (gain)" name no attacker
            if role and role not in self.chosen.values():
                return role, unit
        return None, NO_UNIT

    def role(self, heading: Cell) -> str | None:
        return self.meaning(heading)[0]

    def roles(self, headings: Row) -> Roles:
        """Those of a whole header, in which "type" beside "prior" is the attacker."""
        roles = list(map(self.role, headings))
        if WEIGHT in roles and ATTACKER not in roles:
            words = ["" if self.is_skipped(each) else squashed(each) for each in headings]
            if "type" in words and words[roles.index(WEIGHT)].startswith("prior"):
                roles[words.index("type")] = roles[words.index("type")] or ATTACKER
        return roles

    def key_meaning(self, key: Cell, keys: Iterable[str]) -> tuple[str | None, Unit]:
        """Where these keys outrank the headings, as in a document and in the user's options."""
        role, unit = self.meaning(key)
        if (spelt := key_among(key, keys)) in (None, role) or self.is_skipped(key):
            return role, unit
        return spelt, split_unit(str(key))[1]

    def setting(self, key: Cell) -> tuple[str, Unit] | None:
        role, unit = self._replace(chosen={}).meaning(key)
        return (role, unit) if role is not None and role in self.settings else None

    def near(self, heading: Cell) -> str | None:
        """The role of our word that this is, misspells or holds. It serves only to refuse."""
        if not squashed(heading) or self.is_skipped(heading):
            return None
        if role := self._replace(chosen={}).role(heading):
            return None if role == NAME else role
        if not self.is_for_a_game:
            return _misspelt(squashed(heading), self.settings)
        return _near_in_a_game(str(heading))

    def mentions(self, text: str) -> Iterator[tuple[str, str]]:
        """Our words that running text gives a number, each as its role and as it is written."""
        own = (*self.settings, *((EFFORT, WEIGHT, "prior", AUDITORS) if self.is_for_a_game else ()))
        keys = "|".join(word.replace("_", "[ _-]?") for word in own)
        value = r"(?!(?:19|20)\d\d\b)(?:[-+$\[]?\.?\d|(?:true|yes)\b)"  # a year is none
        for key in re.findall(rf"(?i)\b({keys})\b[\s\"']*+(?:[=:]|<-|is|of)?\s*+{value}", text):
            if role := self.near(key):
                yield role, key


def words_of(heading: Cell) -> list[str]:
    """Such as ["fine", "rate"] for "fineRate_2"."""
    text = heading[:LONGEST_HEADING] if isinstance(heading, str) else ""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


@lru_cache(maxsize=4096)
def _near_in_a_game(heading: str) -> str | None:
    parts = words_of(re.sub(_FILLER, " ", heading, flags=re.IGNORECASE))
    if not set(parts).isdisjoint(REMARKS):  # "Auditor notes" lists no auditors
        people = ("auditor", "team", "assign", ATTACKER)
        parts = [part for part in parts if not part.startswith(people)]
    if heading.strip("#%$ ") in _SYMBOLS:
        return _SYMBOLS[heading.strip("#%$ ")]
    for length in range(len(parts), 0, -1):
        for start in range(len(parts) - length + 1):
            word = "".join(parts[start : start + length])
            role = _CLOSE_WORDS.get(word) or GAME.names.get(word)
            # "AP balance" holds no payoff's heading, nor "Prior year" a prior.
            is_telling = len(word) > 3 or word in ("rd", "pd", "pa", "ra") or length > 2
            if role and role != NAME and (length == len(parts) or (is_telling and word != "prior")):
                return role
    own = (*PAYOFFS, *SETTINGS, *FURTHER_ROLES, "prior")
    spellings = ("".join(parts), *(part for part in parts if len(part) > 4 and part != "prior"))
    meant = next(filter(None, (_misspelt(each, own) for each in spellings)), None)
    return GAME.role(meant)


def _misspelt(word: str, own: Iterable[str]) -> str | None:
    """A first letter is seldom mistyped, and "height" is no misspelt "weight"."""
    from difflib import get_close_matches

    spellings = {squashed(each): each for each in own}
    alike = [each for each in spellings if each[0] == word[:1] or each[1:] == word]
    swapped = [each for each in alike if sorted(each) == sorted(word)]
    close = swapped or get_close_matches(word, alike, n=1, cutoff=0.8)
    return spellings[close[0]] if close else None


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


def _spellings(**roles: str) -> dict[str, str]:
    return {word: role for role, words in roles.items() for word in words.split()}


GAME = Vocabulary(
    PAYOFFS,
    SETTINGS,
    _payoff_names()
    | {role.replace("_", ""): role for role in (*SETTINGS, *FURTHER_ROLES)}
    | _spellings(
        name=_NAMES,
        attacker="attackertype attackername attackerid",
        weight="prior priorprobability attackerweight",
    ),
)
# Other words for the same things. They are not read, as each may also mean something else.
_CLOSE_WORDS = _spellings(
    auditors="auditor inspector inspectors mayaudit canaudit auditable auditedby inspectedby "
    "assignedto assignee assignees auditteam",
    attacker="attackers offender offenders adversary adversaries follower",
    attacks="attack",
    audit_cost="costperaudit costaudit inspectioncost",
    fine_rate="fine fines penaltyrate",
    max_punishment="punishment maxfine maximumfine maxpenalty",
    dummy_target="dummy abstain abstention",
    resources="resource",
)
_SYMBOLS = {"k": "resources", "K": "resources", "L": ATTACKS}  # as the papers and our flags have
CLAIM = Vocabulary(
    (PROBABILITIES,),
    ("punishment", "attacked", "defender_utility", "attacker_utility"),
    _spellings(
        name=_NAMES,
        probabilities="probabilities probability prob p pi coverage auditprobability",
        punishment="punishment punishments x",
        attacked="attacked attackedtarget targetattacked bestresponse",
        defender_utility="defenderutility defendersutility utility",
        attacker_utility="attackerutility attackersutility",
    ),
)


class Request(NamedTuple):
    words: Vocabulary
    columns: Roles | None = None  # the user's, in the place of a header
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    given: Collection[str] = ()  # the settings that the user overrides
    targets: Collection[str] = ()  # for a claim, the names of its game


def checked_request(
    words: Vocabulary, columns: object, decimal: object, encoding: object, sheet: object
) -> Request:
    if not (decimal is None or (isinstance(decimal, str) and decimal in MARKS)):
        raise InputError(f"decimal: must be 'point' or 'comma', not {shown(decimal)}")
    roles = None if columns is None else _roles(columns, words)
    if chosen := {squashed(role): role for role in FURTHER_ROLES if role in (roles or ())}:
        words = words._replace(chosen=chosen)
    return Request(words, roles, decimal, _name(encoding, "encoding"), _name(sheet, "sheet"))


def column_option(role: str, heading: str | None = None) -> str:
    """How the user gives a column this role."""
    heading = heading and _typeable(heading)
    if role in (AUDITORS, EFFORT):
        return option(f"{role}_column", heading)
    return option("column", {role: heading or "..."})


def skip_advice(heading: Cell, words: Vocabulary) -> str:
    """How the user says that something is no part of the game."""
    if not words.is_for_a_game:
        return "if it is something else, remove it"
    return f"if it is no part of the game, give {option(SKIP, _typeable(heading).lstrip('#/%*- '))}"


def _typeable(heading: Cell) -> str:
    """With spaces for its line breaks and control characters, which `squashed` ignores alike."""
    return "".join(each if each.isprintable() else " " for each in str(heading))


LONG_TABLE = (
    "several attackers need one table, with a row for each attacker and target:\n"
    "  attacker,weight,target,R_d,P_d,P_a,R_a\n"
    "  Clerk,3/4,Payroll,0,-3,0,1\n"
    "  Clerk,3/4,Travel,0,-1,0,1/2\n"
    "  Manager,1/4,Payroll,0,-3,0,2"
)


def second_table(place: str, cause: str, remedy: str) -> InputError:
    """The usual reason for a second set of payoffs is a second kind of attacker."""
    return InputError(f"{place}: {cause}; {remedy}. Otherwise, {LONG_TABLE}")


def key_among(key: object, keys: Iterable[str]) -> str | None:
    """The one that it spells, whatever its case and spacing."""
    return next((each for each in keys if squashed(each) == squashed(key)), None)


def column_role(word: object, words: Vocabulary) -> str | None:
    role, unit = words.meaning(word)
    if unit.scale != 1:
        raise InputError(f"{shown(word)}: a role takes no scale; state that in the table's heading")
    return role


def _name(value: object, argument: str) -> str | None:
    if value is None or isinstance(value, str):
        return value and composed(value)
    raise InputError(f"{argument}: must be a name, not {shown(value)}")


def _roles(columns: object, words: Vocabulary) -> Roles:
    listed = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(listed, list | tuple):
        raise InputError(f"{option('columns')}: must be a list of names")
    extra = FURTHER_ROLES if words is GAME else ()
    roles = [column_role(each, words) for each in listed]
    for heading, role in zip(listed, roles, strict=True):
        if not role and str(heading).strip() not in ("", "-", "_", SKIP, "None"):
            known = (NAME, *words.values, *extra, SKIP)
            raise InputError(f"{option('columns')}: {unknown_key(heading, known)}")
    if any(roles.count(role) != 1 for role in words.values):
        raise InputError(f"{option('columns')}: must name each of {', '.join(words.values)} once")
    for role in (*extra, *words.settings):
        if roles.count(role) > 1:
            raise InputError(f"{option('columns')}: names {role} twice")
    return roles
