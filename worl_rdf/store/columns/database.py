"""The file of a durable store: an SQLite database that holds a log of changes.

docs/development.md describes the format. A commit appends one change. When the log has grown much
longer than what it describes, a single change replaces it. SQLite makes either step atomic. It does
not notice a flipped bit, so the log has a checksum.
"""

import json
import os
import shutil
import sqlite3
import struct
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import numpy as np

from worl_rdf.errors import InputError, OutputError, WorlError
from worl_rdf.store.columns.changes import Change
from worl_rdf.store.columns.writer_lock import WriterLock

FORMAT_VERSION = 1

_APPLICATION_ID = int.from_bytes(b"WORL")
_HEADER = struct.Struct(">16s44xI4xI")
"""SQLite's mark, its `user_version` and its `application_id`."""
_SCHEMA = f"""
    PRAGMA auto_vacuum = FULL;
    BEGIN;
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    CREATE TABLE log (position INTEGER PRIMARY KEY, kind TEXT NOT NULL, data BLOB NOT NULL);
    CREATE TABLE checksum (crc32 INTEGER NOT NULL);
    INSERT INTO checksum VALUES (0);
    COMMIT;
"""
_PART_SIZE = 1 << 24
"""In bytes. SQLite limits the size of a row."""
_FEW = 1000
_TRIPLES_PER_CHANGE = 500
"""A log may have one change for this many triples, before it slows opening down."""
_DAMAGED = "the file is damaged, and was left as it is; restore it from a backup"


class Database:
    """An open file. No other `Database` can open it meanwhile."""

    def __init__(self, name: str, create: bool) -> None:
        self.name = name
        self.path = path = _real_path(name)
        self._checksum = self._changes = self._rows = 0
        with _reporting(name, InputError, "cannot open it"):
            if not (create and _is_vacant(path)):
                _check_header(path, name)
            self._lock = WriterLock(path, name)
            try:
                if create and _is_vacant(path):
                    _create(path)
                self._connection = _connect(path, "rw")
            except BaseException:
                self._lock.close()
                raise

    def read(self) -> Iterator[Change]:
        """The changes in their order. None is given out before all have been checked."""
        with _reporting(self.name, InputError, "cannot read it"), self._transaction("DEFERRED"):
            if self._connection.execute("PRAGMA quick_check(1)").fetchall() != [(b"ok",)]:
                raise InputError(_DAMAGED, self.name)
            query = "SELECT CAST(kind AS BLOB), CAST(data AS BLOB) FROM log ORDER BY position"
            parts = self._connection.execute(query).fetchall()
            for kind, data in parts:
                self._checksum = zlib.crc32(data or b"", zlib.crc32(kind or b"", self._checksum))
            if not self._has_our_checksum():
                raise InputError(_DAMAGED, self.name)
        try:
            for change in _decoded(parts):
                self._count(change)
                yield change
        except (ValueError, LookupError, TypeError):
            raise InputError(_DAMAGED, self.name) from None

    def should_rewrite(self, change: Change, size: int) -> bool:
        """Whether the log would be too long with this change, for a store of `size` triples."""
        has_many_changes = self._changes >= max(_FEW, size // _TRIPLES_PER_CHANGE)
        return has_many_changes or self._rows + len(change.rows) > 2 * size + _FEW

    def write(self, change: Change, *, replace: bool = False) -> None:
        """Append the change to the log, or replace the log by it. On an error, neither happens."""
        execute, checksum = self._connection.execute, 0 if replace else self._checksum
        failure = "nothing was committed, and the edits are still in the graph"
        with _reporting(self.name, OutputError, failure), self._transaction("IMMEDIATE"):
            if not self._lock.is_held:
                raise OutputError(
                    f"{failure}: only the process that opened it may write", self.name
                )
            if not self.path.exists() or not self._has_our_checksum():
                raise OutputError(f"{failure}: another program has changed the file", self.name)
            if replace:
                execute("DELETE FROM log")
            for kind, data in _encoded(change):
                execute("INSERT INTO log (kind, data) VALUES (?, ?)", (kind, data))
                checksum = zlib.crc32(data, zlib.crc32(kind.encode(), checksum))
            execute("UPDATE checksum SET crc32 = ?", (checksum,))
        self._checksum = checksum
        if replace:
            self._changes = self._rows = 0
        self._count(change)

    def close(self) -> None:
        self._connection.close()
        self._lock.close()

    def _count(self, change: Change) -> None:
        self._changes += 1
        self._rows += len(change.rows)

    def _has_our_checksum(self) -> bool:
        found = self._connection.execute("SELECT crc32 FROM checksum").fetchall()
        return found == [(self._checksum,)]

    @contextmanager
    def _transaction(self, mode: str) -> Iterator[None]:
        self._connection.execute(f"BEGIN {mode}")
        try:
            yield
            self._connection.execute("COMMIT")
        finally:
            with suppress(sqlite3.Error):  # The journal then undoes it at the next use.
                self._connection.rollback()


def is_same_file(name: str, database: Database) -> bool:
    return _real_path(name) == database.path


def destroy(name: str) -> None:
    """Delete a file of ours that nobody has open. It is no error if there is none."""
    path = _real_path(name)
    with _reporting(name, OutputError, "cannot delete it"):
        if not _is_vacant(path):
            _check_header(path, name)
            with closing(WriterLock(path, name)):
                path.unlink()
                _journal_of(path).unlink(missing_ok=True)


def _real_path(name: str) -> Path:
    if not name or "\0" in name:
        raise InputError(f"a live graph is kept in a file, and {name!r} is not a path")
    return Path(os.path.realpath(name))


def _journal_of(path: Path) -> Path:
    return Path(f"{path}-journal")


def _is_vacant(path: Path) -> bool:
    return not path.exists() or (path.is_file() and not path.stat().st_size)


def _check_header(path: Path, name: str) -> None:
    """This comes before SQLite sees the file, since merely reading a database may change it."""
    if _is_vacant(path):
        raise InputError("there is no live graph here; to make one, give create=True", name)
    if not path.is_file():
        raise InputError("a live graph is kept in a file, and this is not one", name)
    with path.open("rb") as file:
        header = file.read(_HEADER.size)
    if not b"SQLite format 3\0".startswith(header[:16]):
        cause = (
            "this is not the file of a live graph, or it is damaged; to read RDF into a graph, "
            "use `parse` or `worl_rdf.store.load`"
        )
        raise InputError(cause, name)
    if len(header) < _HEADER.size:
        raise InputError(_DAMAGED, name)
    _, version, application = _HEADER.unpack(header)
    if application != _APPLICATION_ID:
        raise InputError("this is another program's SQLite database, not a live graph", name)
    if version > FORMAT_VERSION:
        cause = (
            f"the file has format version {version}, which is newer than the version "
            f"{FORMAT_VERSION} that this release reads; upgrade worl-rdf"
        )
        raise InputError(cause, name)
    if version < 1:
        raise InputError(_DAMAGED, name)


def _create(path: Path) -> None:
    """The file is made under another name, so that a crash cannot leave half of one."""
    draft = Path(f"{path}-worl-new")
    for leftover in (draft, _journal_of(draft), _journal_of(path)):
        leftover.unlink(missing_ok=True)
    try:
        with closing(_connect(draft, "rwc")) as connection:
            connection.executescript(_SCHEMA)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _connect(path: Path, mode: str) -> sqlite3.Connection:
    uri = f"{path.as_uri()}?mode={mode}"
    connection = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)
    connection.text_factory = bytes
    try:
        connection.execute("PRAGMA trusted_schema = OFF")
        connection.execute("PRAGMA synchronous = EXTRA")
    except BaseException:
        connection.close()
        raise
    return connection


@contextmanager
def _reporting(name: str, kind: type[WorlError], failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise kind(f"{failure}: {error.strerror or error}", name) from None
    except (sqlite3.Error, UnicodeDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
            raise kind(f"{_DAMAGED} ({error})", name) from None
        hint = "; is the disk full?" if code == sqlite3.SQLITE_IOERR else ""
        raise kind(f"{failure}: {error}{hint}", name) from None


def _encoded(change: Change) -> Iterator[tuple[str, bytes]]:
    summary = {"graphs": change.graphs, "dropped": change.dropped, "prefixes": change.prefixes}
    for kind, data in (
        ("terms", "\n".join(change.terms).encode(errors="surrogatepass")),
        ("triples", change.rows.astype("<u4").tobytes()),
    ):
        for start in range(0, len(data), _PART_SIZE):
            yield kind, data[start : start + _PART_SIZE]
    yield "commit", json.dumps(summary).encode()


def _decoded(parts: list[tuple[bytes, bytes]]) -> Iterator[Change]:
    """The list is emptied on the way, to keep the peak of memory low."""
    held: dict[bytes, list[bytes]] = {b"terms": [], b"triples": []}
    parts.reverse()
    while parts:
        kind, data = parts.pop()
        if kind != b"commit":
            held[kind].append(data)
            continue
        text = b"".join(held.pop(b"terms")).decode(errors="surrogatepass")
        rows = np.frombuffer(b"".join(held.pop(b"triples")), "<u4").reshape(-1, 3)
        yield Change(text.split("\n") if text else [], rows, **json.loads(data))
        held = {b"terms": [], b"triples": []}
