"""The audit probabilities: a bar for each target, or a profile if there are many."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...model.responses import attacked_targets
from ...output.figures import label, legend_above
from ...results.strategy import unusual
from .subject import PlotSubject
from .utility import draw_stars

MOST_BARS = 24
_HATCHES = ("", "//////", "......", "xxxxxx", "\\\\\\\\\\\\")


def probabilities_height(subject: PlotSubject) -> float:
    """The height of the panel, in inches."""
    n = len(subject.model.names)
    legend = 0.15 * ((len(subject.model.auditors) + 2) // 3) if _shows_auditors(subject) else 0
    return 0.6 + 0.17 * n + legend if n <= MOST_BARS else 1.9


def _shows_auditors(subject: PlotSubject) -> bool:
    return 1 < len(subject.model.auditors) <= len(_HATCHES)


def draw_probabilities(axes: Axes, subject: PlotSubject) -> None:
    p = {name: float(value) for name, value in unusual(subject.solution.probabilities).items()}
    if len(subject.model.names) <= MOST_BARS:
        _draw_bars(axes, subject, p)
    else:
        _draw_profile(axes, subject, {name: value for name, value in p.items() if value})


def _draw_bars(axes: Axes, subject: PlotSubject, p: dict[str, float]) -> None:
    names, attacked = subject.model.names, attacked_targets(subject.solution.responses)
    places, lengths = range(len(names)), [p.get(name, 0.0) for name in names]
    shades = ["black" if name in attacked else "0.65" for name in names]
    bars = axes.barh(places, lengths, color="none" if _shows_auditors(subject) else shades)
    if _shows_auditors(subject):
        _draw_shares(axes, subject)
    unauditable = {names[target] for target in subject.model.unauditable()}
    notes = dict.fromkeys(unauditable, " (cannot be audited)")
    for name in attacked:
        notes[name] = " (attacked; cannot be audited)" if name in notes else " (attacked)"
    texts = [f"{p.get(name, 0):.3g}{notes.get(name, '')}" for name in names]
    axes.bar_label(bars, texts, padding=2, fontsize=7)
    axes.set_yticks(places, [label(name) for name in names])
    axes.set_xlim(0, 1.55 * (max(lengths) or 1))
    axes.set_xticks([tick for tick in axes.get_xticks() if tick <= min(1, axes.get_xlim()[1])])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.set_xlabel("audit probability")


def _draw_shares(axes: Axes, subject: PlotSubject) -> None:
    """Split each target's bar into the shares of its auditors."""
    names, starts = subject.model.names, np.zeros(len(subject.model.names))
    for auditor, hatch in zip(subject.model.auditors, _HATCHES, strict=False):
        audits = subject.solution.assignment.get(auditor.name, {})
        shares = np.array([float(audits.get(name, 0)) for name in names])
        (places,) = np.nonzero(shares)
        if len(places):
            axes.barh(
                places,
                shares[places],
                left=starts[places],
                color="white" if hatch else "0.65",
                edgecolor="0.3",
                lw=0.4,
                hatch=hatch,
                label=label(auditor.name),
            )
        starts += shares
    if starts.any():
        legend_above(axes, 3 if max(len(each.name) for each in subject.model.auditors) < 9 else 2)


def _draw_profile(axes: Axes, subject: PlotSubject, p: dict[str, float]) -> None:
    falling = sorted(p, key=lambda name: -p[name])
    heights = [p[name] for name in falling] or [0.0]
    axes.stairs(heights, np.arange(len(heights) + 1) + 0.5, fill=True, color="0.65")
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    note = f"{len(p):,} of {len(subject.model.names):,} targets are audited"
    if attacked := sorted(p.keys() & attacked_targets(subject.solution.responses)):
        ranks = [falling.index(name) + 1 for name in attacked]
        legend = "attacked" if len(attacked) > 1 else f"attacked: {label(attacked[0])}"
        draw_stars(axes, ranks, [p[name] for name in attacked], legend)
        legend_above(axes, 1, note)
    else:
        axes.set_title(note, loc="left", fontsize=8, fontstyle="italic")
    axes.set_xlabel("rank of the target")
    axes.set_ylabel("audit probability")
