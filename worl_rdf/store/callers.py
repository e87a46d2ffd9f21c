"""Tells from the call stack what rdflib is doing, where its store interface does not say.

Each answer keeps one of rdflib's habits from harming a store that reasons or that keeps a file.
"""

import inspect
from collections.abc import Callable, Iterator
from itertools import islice
from types import FrameType

from rdflib import Graph
from rdflib.namespace import NamespaceManager
from rdflib.plugins.stores.auditable import AuditableStore

_AUDITS = (AuditableStore.add.__code__, AuditableStore.remove.__code__)
_AUTOMATIC_BINDERS = (
    NamespaceManager.__init__.__code__,
    NamespaceManager.compute_qname.__code__,
    NamespaceManager.compute_qname_strict.__code__,
)


def is_audit() -> bool:
    """Whether an `AuditableStore` reads in order to log an edit, or to skip one as needless."""
    return any(frame.f_code in _AUDITS for frame in islice(_rdflib_frames(), 2))


def is_automatic_binding() -> bool:
    """Whether rdflib binds one of its own prefixes, or one that it has made up."""
    return any(frame.f_code in _AUTOMATIC_BINDERS for frame in _rdflib_frames())


def graph_calling(method: Callable[..., object]) -> Graph | None:
    """The graph from whose method this call comes, if it comes from that method."""
    for frame in _rdflib_frames():
        if frame.f_code is method.__code__:
            graph: Graph = frame.f_locals["self"]
            return graph
    return None


def _rdflib_frames() -> Iterator[FrameType]:
    """Those between this package and the user's code, the innermost first."""
    frame = inspect.currentframe()
    while frame and frame.f_globals is globals():
        frame = frame.f_back
    while frame:
        module = frame.f_globals.get("__name__", "")
        if module.startswith("rdflib."):
            yield frame
        elif not module.startswith("worl_rdf.store."):
            return
        frame = frame.f_back
