"""Time against the number of targets, on logarithmic axes."""

from statistics import median

from matplotlib.figure import Figure

from .comparison import SIZES, Record, finished

STYLES = {
    "default": ("exactaudit", "k-o"),
    "paper": ("--method paper", "k:^"),
    "scip": ("SCIP", "k--s"),
    "numpy": ("NumPy grid (not exact)", "k-.d"),
    "z3": ("Z3 (confirming only)", "k:x"),
}


def draw(records: list[Record], path: str) -> None:
    figure = Figure((7.5, 3.1), layout="constrained")
    panels = figure.subplots(1, len(SIZES), sharey=True)
    for axes, family in zip(panels, SIZES, strict=True):
        for solver, (label, style) in STYLES.items():
            times: dict[int, list[float]] = {}
            for record in records:
                if record["family"] == family and finished(record, solver):
                    times.setdefault(record["targets"], []).append(record[solver]["seconds"])
            medians = [median(each) for each in times.values()]
            face = "k" if solver == "default" else "w"
            axes.loglog(list(times), medians, style, label=label, markersize=4, lw=1, mfc=face)
        axes.set(title=family, xlabel="targets")
        axes.grid(color="0.92")
    panels[0].set_ylabel("seconds (median of finished runs)")
    handles, labels = panels[0].get_legend_handles_labels()
    figure.legend(handles, labels, frameon=False, fontsize=8, loc="outside upper center", ncols=5)
    figure.savefig(path, dpi=130)
