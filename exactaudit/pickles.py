"""Pickles name only public classes and `restored`, so every other name is free to change.

This module and that function must keep their names. A tag, and the parts that go with it, must
keep their meaning.
"""

from importlib import import_module

_MAKERS = {
    "amount": ("curve.amounts", "AmountAtRoot"),
    "amounts": ("curve.amounts", "saved_amounts"),
    "bottleneck": ("results.strategy", "Bottleneck"),
    "branch-limit": ("engine.parametric.limits", "saved_branch_limit"),
    "by-name": ("results.strategy", "ByName"),
    "certified-range": ("tools.optima.ranges", "CertifiedRange"),
    "change": ("tools.sweep.grid", "saved_change"),
    "common-slope": ("tools.sweep.tangents", "CommonSlope"),
    "crossing": ("curve.points", "Crossing"),
    "floor": ("curve.floors", "saved_floor"),
    "function-at-root": ("algebra.points", "FunctionAtRoot"),
    "grid-point": ("tools.sweep.grid", "GridPoint"),
    "illegal-stretch": ("engine.parametric.statics", "Illegal"),
    "level": ("curve.points", "FloorAtRoot"),
    "map": ("tools.sweep.map", "Map"),
    "map-border": ("tools.sweep.map_parts", "MapBorder"),
    "map-equation": ("tools.sweep.map_parts", "MapEquation"),
    "map-outline": ("tools.sweep.map_outline", "Outline"),
    "map-region": ("tools.sweep.map_parts", "MapRegion"),
    "map-stretch": ("tools.sweep.map_parts", "MapStretch"),
    "number": ("algebra.number", "_from_expression"),
    "point-of-contact": ("tools.sweep.tangents", "PointOfContact"),
    "policy": ("tools.policy.playable", "open_policy"),
    "polynomial": ("algebra.roots", "Polynomial"),
    "probability": ("curve.points", "ProbabilityAtRoot"),
    "regime": ("old_pickles.stand_ins", "regime_by_position"),
    "regime-by-name": ("old_pickles.stand_ins", "regime_by_name"),
    "regime-with-course": ("tools.sweep.regime", "saved_regime"),
    "root": ("algebra.roots", "Root"),
    "solution": ("tools.solve.solution", "saved_solution"),
    "span": ("tools.sweep.spans", "saved_span"),
    "stationary": ("curve.points", "saved_stationary"),
    "trend": ("engine.parametric.statics", "Trend"),
    "verification": ("tools.verify.verdicts", "saved_verification"),
}

Reduced = tuple[object, tuple[object, ...]]


def saved_as(tag: str, *parts: object) -> Reduced:
    """What `__reduce__` returns."""
    return restored, (tag, *parts)


def restored(tag: str, *parts: object) -> object:
    if tag not in _MAKERS:
        raise ValueError(f"this pickle holds a {tag!r}, which needs a newer exactaudit")
    module, name = _MAKERS[tag]
    return getattr(import_module(f"exactaudit.{module}"), name)(*parts)
