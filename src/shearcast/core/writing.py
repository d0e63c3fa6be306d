"""The one way in which results reach the user's disk: whole, and never over anything of the user's."""

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.core.files import read_json, scratch_beside, sha256, write_json

RECORD = ".shearcast.json"
"""In a folder: by job, the files that Shearcast wrote there, each with its SHA-256."""
Record = dict[str, dict[str, str]]


def _read_record(folder: Path) -> Record:
    """Without a sound record, every file counts as the user's."""
    try:
        return {
            job: {name: digest for name, digest in files.items() if _lies_within(folder, name)}
            for job, files in read_json(folder / RECORD).items()
        }
    except (OSError, ValueError, AttributeError):
        return {}


def _lies_within(folder: Path, name: str) -> bool:
    return (folder / name).resolve().is_relative_to(folder.resolve())


def _digest(path: Path) -> str | None:
    return sha256(path) if path.is_file() else None


def _remove(path: Path, folder: Path) -> None:
    """With the folders below `folder` that this leaves empty."""
    path.unlink()
    with suppress(OSError):
        for parent in path.relative_to(folder).parents[:-1]:
            (folder / parent).rmdir()


class Writer:
    """A job writes into a scratch place. Its files move to their own once all of them are known to do no harm."""

    def __init__(self, inputs: Iterable[Path] = (), force: bool = False) -> None:
        """`inputs` are never written over; `-` is standard input. `force` gives up the user's other files."""
        self.force = force
        self.inputs = []
        for path in inputs:
            with suppress(OSError):
                self.inputs.append(os.fstat(0) if str(path) == "-" else path.stat())

    @contextmanager
    def file(self, path: Path, formats: Sequence[str] = ()) -> Iterator[Path]:
        """For a file that the user named, which is replaced. Any other beside it is guarded as in a folder."""
        if formats and path.suffix.lower() not in formats:
            raise InputError(f"{path}: results can be written as {' or '.join(formats)}")
        with self._renewed(path, path.parent, f"beside {path.name}", [path.name], named=path.name) as scratch:
            yield scratch / path.name

    @contextmanager
    def folder(self, path: Path, job: str, expected: Sequence[str] = ()) -> Iterator[Path]:
        """For files that take the place of all that the same `job` wrote there before.

        The `expected` names are checked at once, so that long work is not done in vain.
        """
        with self._renewed(path, path, job, expected) as scratch:
            yield scratch

    @contextmanager
    def guarded_file(self, path: Path) -> Iterator[Path]:
        """For one file that is replaced only if Shearcast wrote it and nobody has changed it."""
        with self._renewed(path, path.parent, path.name, [path.name]) as scratch:
            yield scratch / path.name

    def _is_input(self, path: Path) -> bool:
        return path.exists() and any(os.path.samestat(path.stat(), source) for source in self.inputs)

    def _check_place(self, path: Path) -> None:
        if self._is_input(path):
            raise InputError(f"{path}: this is an input; choose another name for the results")
        if path.is_dir():
            raise InputError(f"{path}: cannot be written (it is a folder)")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path}: cannot be written (it is read-only)")
        if files := [parent for parent in path.parents if parent.is_file()]:
            raise InputError(f"{files[0]}: cannot be written into (it is a file, not a folder)")

    def _check_owner(self, folder: Path, name: str, record: Record) -> None:
        path, written = folder / name, [files[name] for files in record.values() if name in files]
        if os.path.lexists(path) and not self.force and _digest(path) not in written:
            why = "was changed after Shearcast wrote it" if written else "is not known to be Shearcast's"
            raise InputError(
                f"{path} {why}, so nothing was written. "
                "Move it, write to another place, or give --force to lose it"
            )

    def _check_other_jobs(
        self, folder: Path, job: str, changed: set[str], names: list[str], record: Record
    ) -> None:
        """Another job's results are replaced as a whole or not at all."""
        for other, files in record.items():
            shared = sorted(changed.intersection(files))
            remaining = [name for name in files if name not in names and (folder / name).exists()]
            if other != job and shared and remaining and not self.force:
                raise InputError(
                    f"{folder / shared[0]} is among the results of `{other}`, so nothing was written. "
                    "Write to another folder, or give --force to mix the two"
                )

    @contextmanager
    def _renewed(
        self, asked: Path, folder: Path, job: str, expected: Sequence[str], named: str = ""
    ) -> Iterator[Path]:
        try:
            if ".." in folder.parts and not folder.exists():
                # `new/..` leads nowhere now, but to the user's files once `new` is made.
                folder = folder.resolve()
            for name in expected:
                self._check_place(folder / name)
                if name != named:
                    self._check_owner(folder, name, _read_record(folder))
            # On the folder's own disk, where a move is instant; and no folder is made for a job that fails.
            nearest = next(place for place in (folder, *folder.parents) if place.is_dir())
            with scratch_beside(nearest / (named or job)) as scratch:
                scratch.mkdir()
                try:
                    yield scratch
                except InputError as error:
                    error.args = (str(error).replace(f"{scratch}{os.sep}", f"{folder}{os.sep}"),)
                    raise
                self._move(scratch, folder, job, named)
        except OSError as error:
            raise InputError(f"{asked}: cannot be written ({error.strerror or error})") from None

    def _move(self, scratch: Path, folder: Path, job: str, named: str) -> None:
        record = _read_record(folder)
        names = sorted(path.relative_to(scratch).as_posix() for path in scratch.rglob("*") if path.is_file())
        for name in names:
            self._check_place(folder / name)
        digests = {name: sha256(scratch / name) for name in names if name != named}
        outdated = [
            name
            for name in record.get(job, {})
            if name not in names and (folder / name).is_file() and not self._is_input(folder / name)
        ]
        present = [name for name in (*digests, *outdated) if os.path.lexists(folder / name)]
        changed = [name for name in present if _digest(folder / name) != digests.get(name)]
        for name in changed:
            self._check_owner(folder, name, record)
        self._check_other_jobs(folder, job, set(changed), names, record)
        # A file that happens to hold what this job writes still belongs to whoever had it.
        for name in set(present).difference(changed, record.get(job, {})):
            if not self.force:
                del digests[name]

        for name in outdated:
            _remove(folder / name, folder)
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            if (folder / name).exists():
                shutil.copymode(folder / name, scratch / name)
            (scratch / name).replace(folder / name)
        if digests or job in record:
            others = {
                other: {name: digest for name, digest in files.items() if name not in digests}
                for other, files in record.items()
            }
            write_json(scratch / RECORD, others | {job: digests})
            (scratch / RECORD).replace(folder / RECORD)
