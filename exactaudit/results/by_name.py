"""A value for each target."""

from collections.abc import Mapping
from typing import Any, NoReturn, TypeVar

from ..pickles import Reduced, saved_as

V = TypeVar("V")


class ByName(dict[str, V]):
    """Read-only, and in input order. It is a dict because pandas takes other mappings for lists."""

    def __init__(self, names: tuple[str, ...], special: dict[str, V], usual: V) -> None:
        super().__init__(dict.fromkeys(names, usual))
        super().update(special)
        self._names, self._special, self._usual = names, special, usual

    def __reduce__(self) -> Reduced:
        return saved_as("by-name", self._names, self._special, self._usual)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 1.0 pickled the attributes."""
        ByName.__init__(self, state["_names"], state["_special"], state["_usual"])

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("this mapping is read-only; change a copy, made with dict()")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


def unusual(values: Mapping[str, V]) -> dict[str, V]:
    """The entries that differ from the usual one, without a pass over all targets."""
    return dict(values._special) if isinstance(values, ByName) else dict(values)
