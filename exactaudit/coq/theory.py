"""The Coq files that every proof shares: the model, the checker and its soundness."""

from pathlib import Path

THEORY_FOLDER = "theory"
_CHECKER = (
    *("Numbers", "Calculus", "Coefficients", "Polynomials", "Signs", "Fractions", "Games"),
    *("Floors", "Strategy", "Assertions", "Comparisons", "Rules", "Origin", "Cover"),
    *("Soundness", "Tactic"),
)
_NAMES = ("Model.v", "FloorBound.v", *(f"Checker/{name}.v" for name in _CHECKER))
THEORY_FILES = tuple(f"{THEORY_FOLDER}/{name}" for name in _NAMES)  # each needs only earlier ones


def theory_sources() -> dict[str, str]:
    """A wheel holds a copy of them beside this file; a checkout has them in proofs/coq."""
    here = Path(__file__).resolve()
    packaged = here.with_name("library")
    home = packaged if packaged.is_dir() else here.parents[2] / "proofs" / "coq"
    return {
        path: (home / name).read_text(encoding="utf-8")
        for path, name in zip(THEORY_FILES, _NAMES, strict=True)
    }
