"""Putting a proof into a folder, with no harm to anything else that is there."""

import hashlib
import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from ..errors import InputError, shown, visible
from ..output.files import FilePath, check_output, write_whole

# Lists the files that `prove` wrote, in the format of sha256sum. Only those are ever replaced.
MANIFEST = ".exactaudit-proof"


@contextmanager
def _as_input_error(folder: FilePath) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError) as error:  # a NUL in a path is a ValueError
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"{visible(str(folder))}: cannot be written: {cause}") from None


def _entry(path: str, content: bytes) -> str:
    return f"{hashlib.sha256(content).hexdigest()}  {path}\n"


def _manifest(folder: Path) -> list[str]:
    with suppress(FileNotFoundError):
        return (folder / MANIFEST).read_text("utf-8", "replace").splitlines(keepends=True)
    return []


def check_folder(folder: FilePath, paths: Iterable[str]) -> None:
    """Refuse, before any work is done, a folder in which these files would replace someone's."""
    if not isinstance(folder, str | os.PathLike) or not os.fspath(folder):
        raise InputError(f"the folder must be a path, not {shown(folder)}")
    place, label = Path(folder), visible(str(folder))
    with _as_input_error(folder):
        if not os.path.lexists(place):
            if not place.absolute().parent.is_dir():
                raise InputError(f"{label}: the folder that is to hold it does not exist")
            return
        if not place.is_dir():
            raise InputError(f"{label}: this is not a folder; name one")
        if (place / MANIFEST).is_symlink():
            raise InputError(f"{label}: its {MANIFEST} is in the way; name another folder")
        listed = _manifest(place)
        for path in paths:
            for inner in PurePosixPath(path).parents[:-1]:
                if (place / inner).is_symlink() or (place / inner).is_file():
                    raise InputError(f"{label}: its {inner} is in the way; name another folder")
            file = place / path
            if not os.path.lexists(file):
                continue
            if (
                file.is_symlink()
                or not file.is_file()
                or _entry(path, file.read_bytes()) not in listed
            ):
                cause = "was not written by prove, or has been edited since"
                raise InputError(f"{label}: its {path} {cause}; move it, or name another folder")
            check_output(file)


def write_folder(folder: FilePath, sources: Mapping[str, str], ours: Collection[str]) -> None:
    """Write a proof. `ours` has every path that any proof may have.

    A new folder appears whole. In an existing one, the last source is missing until all the others
    are in place, so that a mixture of two proofs never looks like one. What an earlier proof left
    at a path that this one does not use is removed.
    """
    check_folder(folder, ours)
    place = Path(folder)
    with _as_input_error(folder):
        if place.is_dir():
            _update(place, sources, unused=[path for path in ours if path not in sources])
            return
        draft = place.with_name(f".{place.name[:100]}.{os.getpid()}.part")
        draft.mkdir()
        try:
            _update(draft, sources, unused=[])
            draft.rename(place)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def first_changed(folder: Path, sources: Mapping[str, str]) -> str | None:
    """The path of a source that the folder does not hold as it was written."""
    for path, text in sources.items():
        with suppress(OSError):
            if (folder / path).read_bytes() == text.encode():
                continue
        return path
    return None


def _update(folder: Path, sources: Mapping[str, str], unused: list[str]) -> None:
    contents = {path: text.encode() for path, text in sources.items()}
    entries = [_entry(path, content) for path, content in contents.items()]
    # Both the old and the new files are listed meanwhile, so that a second try may replace either.
    write_whole(folder / MANIFEST, "".join(_manifest(folder) + entries))
    for path in [list(sources)[-1], *unused]:
        (folder / path).unlink(missing_ok=True)
    for path, content in contents.items():
        file = folder / path
        if not file.exists() or file.read_bytes() != content:
            file.parent.mkdir(parents=True, exist_ok=True)
            write_whole(file, content)
    write_whole(folder / MANIFEST, "".join(entries))
