"""A game as it was read: in one line, or in full. This loads no FLINT, as `recheck` uses it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from gmpy2 import mpq

from ..model.auditors import IndexedAuditor
from ..model.model import RATES, Model
from ..model.options import attackers_of
from ..model.parameters import Parameters
from ..model.slots import Slot, slot_name
from ..model.targets import PAYOFFS
from ..output.blocks import Block, Facts, Table, code, mention
from ..output.layout import WHOLE, Layout, counted, listed
from ..output.rationals import abridged, exact
from ..results.checking import fingerprint

FINGERPRINT_LENGTH = 12
_LONGEST_WRAPPED = 10**15
_PAYOFF_HEADINGS = [payoff.replace("_", "\n") for payoff in PAYOFFS]


def cost_words(model: Model, written: Callable[[mpq], str]) -> str:
    terms = ", ".join(map(written, model.cost))
    return terms if len(model.cost) == 1 else f"[{terms}]"


def settings_line(model: Model, has_cost: bool = True) -> str:
    """Its size, its cost, and each other setting that is not the default."""
    parts = [counted(len(model.names), "target")]
    if has_cost:
        parts.append(f"cost {cost_words(model, abridged)}")
    if model.attackers:
        parts.append(counted(len(model.attackers), "attacker"))
    if model.attacks != 1:
        parts.append(f"{model.attacks} attacks")
    if model.dummy_target:
        parts.append("dummy target")
    if model.resources is not None and (model.resources != 1 or model.budget is not None):
        parts.append(counted(int(model.resources), "resource"))
    if model.auditors:
        parts.append(counted(sum(auditor.copies for auditor in model.auditors), "auditor"))
    if model.budget is not None:
        parts.append(f"budget {abridged(model.budget)}")
    if model.max_punishment != 1:
        parts.append(f"max punishment {abridged(model.max_punishment)}")
    for key in filter(model.rates, RATES):
        rate = model.rate_setting(key)
        value = "by target" if isinstance(rate, dict) else abridged(rate)
        parts.append(f"{key.replace('_', ' ')} {value}")
    return ", ".join(parts)


def game_line(model: Model, has_cost: bool = True) -> str:
    """The fingerprint covers the cost, so a game whose cost was never given has none."""
    return marked_line(model, fingerprint(model)) if has_cost else settings_line(model, has_cost)


def marked_line(model: Model, known_fingerprint: str) -> str:
    return f"{settings_line(model)}; fingerprint {known_fingerprint[:FINGERPRINT_LENGTH]}"


def _writer(layout: Layout) -> Callable[[mpq], str]:
    """In a full layout every number is exact, so that the user can compare it with the file."""
    return exact if layout.full else abridged


def game_report(model: Model, layout: Layout, has_cost: bool = True) -> list[Block]:
    written = _writer(layout)
    facts = {
        "targets": str(len(model.names)),
        "cost": cost_words(model, written) if has_cost else "not given",
        code("max_punishment"): written(model.max_punishment),
        code("dummy_target"): "true" if model.dummy_target else "false",
    }
    if not model.auditors:
        facts["resources"] = "unlimited" if model.resources is None else str(model.resources)
    if model.budget is not None:
        facts["budget"] = written(model.budget)
    if model.attacks != 1:
        facts["attacks"] = str(model.attacks)
    if unauditable := model.unauditable():
        facts["never audited"] = layout.names([model.names[target] for target in unauditable])
    return [Facts(facts), *game_tables(model, layout)]


def _parameter_blocks(model: Model, parameters: Parameters, layout: Layout) -> list[Block]:
    """They follow the numbers, which are those at these values."""
    if not parameters.values:
        return []
    values = [f"{mention(name)} = {_writer(layout)(value)}" for name, value in parameters.values]
    texts = {slot: formula.text for slot, formula in parameters.formulas}
    shared = {
        key
        for key in RATES
        if len({texts.get(Slot(key, target)) for target in range(len(model.names))}) == 1
    }
    named = {
        slot.key if slot.key in shared else slot_name(model, slot): text
        for slot, text in texts.items()
    }
    rows, note = layout.first([[mention(name), mention(text)] for name, text in named.items()])
    table = Table("formulas", "The formulas.", "ll", ["number", "formula"], rows, note=note)
    return [Facts({"parameters": ", ".join(values)}), *([table] if rows else [])]


def game_screen(model: Model, parameters: Parameters, notes: Sequence[str], has_cost: bool) -> str:
    """What `show` prints. In a file or a pipe, a very long number stays whole."""
    from ..output.text import terminal_text

    blocks = game_report(model, WHOLE, has_cost) + _parameter_blocks(model, parameters, WHOLE)
    if notes:
        blocks.append("\n".join(f"Note: {mention(note)}" for note in notes))
    numbers = chain(model.cost, chain.from_iterable(model.payoffs))
    is_long = any(max(abs(n.numerator), n.denominator) > _LONGEST_WRAPPED for n in numbers)
    return terminal_text(blocks, captions=False, unbroken=is_long)


def game_html(model: Model, parameters: Parameters) -> str:
    from ..output.html import html_text

    return html_text(game_report(model, Layout()) + _parameter_blocks(model, parameters, Layout()))


def game_tables(model: Model, layout: Layout) -> Iterator[Table]:
    written = _writer(layout)
    yield _targets(model, layout, written)
    if model.attackers:
        yield from _attackers(model, layout, written)
    if model.auditors:
        yield _auditors(model, layout)


def _targets(model: Model, layout: Layout, written: Callable[[mpq], str]) -> Table:
    further = {key.replace("_", "\n"): model.rates(key) for key in RATES if model.rates(key)}
    if model.efforts or model.budget is not None:
        further = {"effort": model.efforts or (mpq(1),) * len(model.names), **further}
    targets, note = layout.first(range(len(model.names)))
    rows = [
        [
            layout.name(model.names[target]),
            *map(written, model.payoffs[target]),
            *(written(column[target]) for column in further.values()),
        ]
        for target in targets
    ]
    header = ["target", *_PAYOFF_HEADINGS, *further]
    return Table("targets", "The targets.", "l".ljust(len(header), "r"), header, rows, note=note)


def _attackers(model: Model, layout: Layout, written: Callable[[mpq], str]) -> Iterator[Table]:
    rows, own_rows = [], []
    for attacker in attackers_of(model):
        name, targets = layout.name(attacker.name), [model.names[t] for t in attacker.options]
        attacks = f"at most {attacker.attacks}" if attacker.may_abstain else str(attacker.attacks)
        is_free = len(targets) == len(model.names)
        open_to_him = "all targets" if is_free else layout.names(targets) or "nothing"
        rows.append([name, written(attacker.weight), attacks, open_to_him])
        for target, option in attacker.options.items():
            if (his := option.payoffs) != model.payoffs[target]:
                own_rows.append([name, layout.name(model.names[target]), *map(written, his)])
    shown, note = layout.first(rows)
    header = ["attacker", "weight", "attacks", "open to him"]
    yield Table("attackers", "The attackers.", "lrll", header, shown, note=note)
    if own_rows:
        shown, note = layout.first(own_rows)
        header = ["attacker", "own payoffs\nat target", *_PAYOFF_HEADINGS]
        caption = "The payoffs that differ for an attacker."
        yield Table("own-payoffs", caption, "llrrrr", header, shown, note=note)


def auditor_work(model: Model, auditor: IndexedAuditor, layout: Layout) -> str:
    """What she may take in a round."""
    choices = [
        listed([layout.name(model.names[target]) for target in each], most=layout.most_listed)
        for each in auditor.schedules
    ]
    if auditor.has_schedules:
        choices = [f"({choice})" for choice in choices]
    return layout.listed(choices, "or") or "nothing"


def _auditors(model: Model, layout: Layout) -> Table:
    auditors, note = layout.first(model.auditors)
    rows = [
        [layout.name(each.name), str(each.copies), auditor_work(model, each, layout)]
        for each in auditors
    ]
    header = ["auditor", "count", "takes in a round"]
    return Table("auditors", "The auditors.", "lrl", header, rows, note=note)
