"""Projects on disk, one folder each."""

import gzip
import hashlib
import re
import shutil
import time
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

import pandas as pd
from filelock import FileLock
from pyarrow import ArrowException

from windcore import memory
from windcore.errors import WindcoreError
from windcore.paths import data_folder
from windcore.project import manifest
from windcore.project.files import atomic, disk_errors
from windcore.project.manifest import MANIFEST, Manifest, StoredStation, source_path
from windcore.project.model import SAMPLE_ID, Project, Source, new_id
from windcore.project.sample import sample_project
from windcore.readers.options import ReadOptions
from windcore.station import Station

_UNUSED_FILE_SECONDS = 24 * 3600


class ConflictError(WindcoreError):
    """The project was saved by someone else since it was loaded."""


@dataclass(frozen=True)
class Listing:
    """A stored project, without its data."""

    id: str
    name: str
    shared: bool
    saved: datetime


class Store:
    """Loads and saves projects under a folder, by default the user's data folder.

    Data files are named by their content and never change. A save writes any new ones, then swaps
    the manifest in one step, so an interrupted save leaves the last good state.

    A store with a `user` sees that user's projects, the shared ones, and those that have no owner.
    """

    def __init__(self, root: Path | None = None, user: str | None = None):
        self.root, self.user = Path(root) if root else data_folder(), user

    def owns(self, owner: str | None) -> bool:
        """Whether the user may share or delete a project of this owner."""
        return self.user is None or owner in (None, self.user)

    def _visible(self, folder: Path, as_owner: bool = False) -> Manifest:
        stored = read_manifest(folder)
        if not (self.owns(stored.owner) or stored.shared):
            raise _absent(folder)
        if as_owner and not self.owns(stored.owner):
            raise WindcoreError("Only its owner can share, delete or restore a project.")
        return stored

    def folder(self, project_id: str, area: str = "projects") -> Path:
        """Where a project's files are."""
        if not re.fullmatch(r"[0-9a-z]{1,40}", project_id):
            raise WindcoreError("That is not a project's id.")
        return self.root / area / project_id

    def load(self, project_id: str) -> Project:
        """The project as last saved. The id `sample` gives the built-in sample."""
        folder = self.folder(project_id)
        if project_id == SAMPLE_ID:
            return replace(sample_project(), folder=folder)
        return _read(self._visible(folder), folder)

    def save(self, project: Project) -> Project:
        """Save, unless someone else has since it was loaded. The sample saves as a copy."""
        if project.id == SAMPLE_ID:
            renamed = project.name != sample_project().name
            return self.duplicate(project, project.name if renamed else "Copy of the sample")
        folder = self.folder(project.id)
        if project.revision and not (folder / MANIFEST).exists():
            raise ConflictError("This project has been deleted, so the change was not saved.")
        with disk_errors(folder):
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(folder / ".lock", timeout=60):
                before = self._visible(folder) if (folder / MANIFEST).exists() else None
                if before and before.revision != project.revision:
                    raise ConflictError(
                        "Someone changed this project in another window, so your last change was "
                        "not saved. Their version is shown now; make your change again if it "
                        "still applies."
                    )
                if before and before.shared != project.shared:
                    self._visible(folder, as_owner=True)
                owner = before.owner if before else self.user
                saved = replace(project, revision=project.revision + 1, folder=folder, owner=owner)
                written = _write(saved, folder)
                if before and before.paths - written.paths:
                    # Results hold measurements, which must not outlive a station that is gone.
                    shutil.rmtree(folder / "results", ignore_errors=True)
        return saved

    def duplicate(self, project: Project, name: str) -> Project:
        """Save a copy under a new id, with the uploaded files and the results."""
        copy = replace(project, id=new_id(), name=name, revision=0, shared=False)
        used = {path for path in manifest.describe(copy).paths if path.startswith("sources")}
        for path in project.folder.glob("*/[!.]*") if project.folder else ():
            if path.parent.name == "results" or f"{path.parent.name}/{path.name}" in used:
                with disk_errors(self.root):
                    (target := self.folder(copy.id) / path.parent.name).mkdir(
                        parents=True, exist_ok=True
                    )
                    shutil.copy2(path, target)
        return self.save(copy)

    def delete(self, project_id: str) -> None:
        """Move a project to the trash."""
        self._move(self.folder(project_id), self.folder(project_id, "trash"))

    def restore(self, project_id: str) -> Project:
        """Bring a project back from the trash."""
        self._move(self.folder(project_id, "trash"), self.folder(project_id))
        return self.load(project_id)

    def _move(self, source: Path, target: Path) -> None:
        self._visible(source, as_owner=True)
        with disk_errors(self.root):
            target.parent.mkdir(exist_ok=True)
            if not (target / MANIFEST).exists():  # A job that was running may have left a result.
                shutil.rmtree(target, ignore_errors=True)
            source.rename(target)

    def keep_source(self, project_id: str, data: bytes, name: str, options: ReadOptions) -> Source:
        """Keep an uploaded file for a project that is about to be saved."""
        source = Source(filename=name, digest=hashlib.sha256(data).hexdigest(), options=options)
        with atomic(self.folder(project_id) / source_path(source)) as file:
            file.write(gzip.compress(data, compresslevel=1, mtime=0))
        return source

    def source_bytes(self, project_id: str, source: Source) -> bytes:
        """An uploaded file as it came."""
        try:
            return gzip.decompress((self.folder(project_id) / source_path(source)).read_bytes())
        except (OSError, EOFError, zlib.error) as error:
            raise WindcoreError(f"The kept copy of {source.filename} cannot be read.") from error

    def listings(self, area: str = "projects") -> list[Listing]:
        """The projects in sight, last saved first. The area `trash` holds the deleted ones."""
        found = []
        for path in (self.root / area).glob(f"*/{MANIFEST}"):
            with suppress(WindcoreError, OSError):
                stored = self._visible(path.parent, as_owner=area == "trash")
                saved = datetime.fromtimestamp(path.stat().st_mtime, UTC)
                found.append(Listing(path.parent.name, stored.name, stored.shared, saved))
        return sorted(found, key=lambda listing: listing.saved, reverse=True)


def _absent(folder: Path) -> WindcoreError:
    return WindcoreError(f"There is no project '{folder.name}' here, or it is not shared with you.")


def read_manifest(folder: Path) -> Manifest:
    """The manifest in a project's folder."""
    try:
        text = (folder / MANIFEST).read_bytes()
    except OSError as error:
        raise _absent(folder) from error
    key = f"manifest-{hashlib.sha256(text).hexdigest()}"
    return memory.remember(key, lambda: manifest.parse(text, f"Project {folder.name}"))


def read_station_file(stored: StoredStation, file: Path | BinaryIO) -> Station:
    """A station from its values, whose checksums are verified."""
    try:
        return stored.with_values(pd.read_parquet(file, page_checksum_verification=True))
    except (OSError, ValueError, TypeError, ArrowException) as error:
        raise WindcoreError(f"The stored data of {stored.name} is damaged.") from error


def write_station_file(station: Station, file: BinaryIO) -> None:
    """A station's values as Parquet."""
    station.frame.to_parquet(file, compression="zstd", write_page_checksum=True)


def _read(stored: Manifest, folder: Path) -> Project:
    def load(own: StoredStation) -> Station:
        return memory.remember(
            memory.key_of(own), lambda: read_station_file(own, folder / own.path)
        )

    return manifest.assemble(stored, folder, load)


def _write(project: Project, folder: Path) -> Manifest:
    stored = manifest.describe(project)
    for entry, described in zip(project.entries, stored.entries, strict=True):
        if not (path := folder / described.station.path).exists():
            with atomic(path) as file:
                write_station_file(entry.station, file)
    with atomic(folder / MANIFEST) as file:
        file.write(stored.model_dump_json(indent=1).encode())
    # Unused files wait a day, since another window may be about to save a manifest that needs them.
    for path in (*folder.glob("s*/*"), *folder.glob(".*.draft")):
        with suppress(OSError):
            unused = path.relative_to(folder).as_posix() not in stored.paths
            if unused and time.time() - path.stat().st_mtime > _UNUSED_FILE_SECONDS:
                path.unlink()
    return stored
