"""`Source`: the bytes of a file, a pipe or a download, which can be read more than once.

Compressed content is recognised by its first bytes, and is decompressed as it is read.
"""

import errno
import io
import os
import re
import stat
import sys
import weakref
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import IO

from worl_rdf.errors import InputError

BLOCK_SIZE = 1 << 18
COMPRESSION_SUFFIXES = (".gz", ".bz2", ".xz")

_DECOMPRESSORS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_OTHER_CONTENT = {
    rb"PK\x03\x04": "this is a ZIP archive; unpack it first",
    rb"7z\xbc\xaf\x27\x1c": "this is a 7-Zip archive; unpack it first",
    rb"Rar!\x1a\x07": "this is a RAR archive; unpack it first",
    rb"(?s).{257}ustar(?:\0|  \0)": "this is a tar archive; unpack it first",
    rb"\x28\xb5\x2f\xfd": "this is compressed with Zstandard; unpack it first",
    rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ": "this is compressed twice; unpack it first",
    rb"\$HDT": "HDT is not read; convert it to N-Triples",
    rb"%PDF-": "this is a PDF document, not RDF",
    rb"SQLite format 3\0": "this is an SQLite database; open an owlready2 world with owlready2",
}
"""The error for each binary format that we do not read, by its first bytes after decompression."""
_KEPT_IN_MEMORY = 16 << 20


@dataclass(eq=False)
class Source:
    name: str
    """The name in messages. Its extension is a hint at the format."""
    iri: str
    """The base for relative IRIs, unless the document or the caller gives another."""
    size: int
    path: Path | None = None
    """The absolute path, if the source is a regular file."""
    copy: IO[bytes] | None = None
    """A copy of the content, if the original can be read only once: a pipe or a download."""
    is_imported: bool = False
    media_type: str | None = None
    """The `Content-Type` of a download."""

    @property
    def is_remote(self) -> bool:
        return not self.iri.startswith("file:")

    def raw_blocks(self) -> Iterator[bytes]:
        """The decompressed bytes."""
        try:
            with self._open() as file:
                blocks = _decompressed(file, self.name)
                for head in islice(blocks, 1):
                    _refuse_other_content(head, self.name)
                    yield head
                yield from blocks
        except OSError as error:
            raise _unreadable(error, self.name) from None

    def _open(self) -> AbstractContextManager[IO[bytes]]:
        if self.copy is None:
            return open(self.path or self.name, "rb")
        self.copy.seek(0)
        return nullcontext(self.copy)


def file_source(name: str, is_imported: bool = False) -> Source:
    """The source for a path. `-` is standard input."""
    try:
        if name == "-":
            return copied_source("<stdin>", folder_iri(), _standard_input())
        path = Path(os.path.abspath(name))
        status = path.stat()
        if stat.S_ISREG(status.st_mode):
            return Source(name, path.as_uri(), status.st_size, path, is_imported=is_imported)
        with path.open("rb") as pipe:
            return copied_source(name, folder_iri(), pipe)
    except (OSError, ValueError) as error:
        raise _unreadable(error, name) from None


def copied_source(name: str, iri: str, stream: IO[bytes], is_imported: bool = False) -> Source:
    """A source with a copy of all that remains in the stream."""
    copy = scratch_file()
    try:
        while block := stream.read(BLOCK_SIZE):
            copy.write(block)
    except BaseException:
        copy.close()
        raise
    source = Source(name, iri, copy.tell(), copy=copy, is_imported=is_imported)
    weakref.finalize(source, copy.close)
    return source


def scratch_file() -> IO[bytes]:
    """A temporary file that stays in memory while it is small."""
    import tempfile

    return tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY)


def is_url(iri: str) -> bool:
    return iri.lower().startswith(("http://", "https://"))


def local_file(iri: str) -> Path | None:
    """The regular file that a `file:` IRI names on this machine."""
    from urllib.parse import urlsplit
    from urllib.request import url2pathname

    try:
        parts = urlsplit(iri)
    except ValueError:
        return None
    is_local = parts.netloc in ("", "localhost") and not parts.path.startswith("//")
    if parts.scheme != "file" or not is_local:
        return None
    path = url2pathname(parts.path)
    return Path(path) if os.path.isfile(path) else None


def folder_iri() -> str:
    return Path.cwd().as_uri().rstrip("/") + "/"


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise InputError("standard input is closed", "<stdin>")
    return getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())


def _refuse_other_content(head: bytes, name: str) -> None:
    for start, cause in _OTHER_CONTENT.items():
        if re.match(start, head):
            raise InputError(cause, name)


def _decompressed(file: IO[bytes], name: str) -> Iterator[bytes]:
    magic = file.read(8)
    file.seek(0)
    method = next((m for start, m in _DECOMPRESSORS.items() if magic.startswith(start)), None)
    if method is None:
        yield from iter(lambda: file.read(BLOCK_SIZE), b"")
        return
    module = import_module(method)
    try:
        with module.open(file) as unpacked:
            yield from iter(lambda: unpacked.read(BLOCK_SIZE), b"")
    except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise InputError(f"the {method} data is damaged or cut short: {error}", name) from None


def _unreadable(error: Exception, name: str) -> InputError:
    cause = getattr(error, "strerror", None) or str(error)
    if getattr(error, "errno", None) in (errno.ENOENT, errno.ENAMETOOLONG, None):
        if name.startswith(("http://", "https://")):
            cause = "a URL is read only with allow_network=True or --allow-network"
        elif "\n" in name or name.lstrip().startswith(("@prefix", "<", "{")):
            cause = "a string is taken as a path; parse RDF text into an rdflib Graph first"
            name = repr(name[:40])
    return InputError(cause, name or "''")
