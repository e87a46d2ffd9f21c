"""The lock that keeps a second writer away from a file, in this process or in another.

It is an SQLite transaction on an empty file beside it, which works on every system and ends with
its process. A lock on the file itself would lapse at each commit, and on POSIX whenever the process
reads the file by other means, as for a backup.
"""

import gc
import os
import sqlite3
from contextlib import suppress
from pathlib import Path

from worl_rdf.errors import InputError


class WriterLock:
    def __init__(self, path: Path, name: str) -> None:
        self._path = Path(f"{path}-worl-lock")
        self._process = os.getpid()
        if not path.parent.is_dir():
            raise InputError("its folder does not exist", name)
        if not os.access(path.parent, os.W_OK):
            raise InputError("its folder must be writable, for a lock and a journal", name)
        connection = self._attempt()
        if connection is None:
            gc.collect()  # A graph that was dropped without `close` has the lock until it is freed.
            connection = self._attempt()
        if connection is None:
            cause = "another graph has this file open, and there can be only one writer; close it"
            raise InputError(cause, name)
        self._connection = connection

    @property
    def is_held(self) -> bool:
        """A forked process never had the lock."""
        return os.getpid() == self._process

    def close(self) -> None:
        self._connection.close()
        if self.is_held:
            with suppress(OSError):
                self._path.unlink()

    def _attempt(self) -> sqlite3.Connection | None:
        connection = sqlite3.connect(
            self._path, timeout=0, isolation_level=None, check_same_thread=False
        )
        try:
            connection.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            connection.close()
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                return None
            raise
        return connection
