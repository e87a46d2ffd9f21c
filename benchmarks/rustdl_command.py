"""`python -m benchmarks.rustdl_command IN OUT` writes rustdl's direct hierarchy as N-Triples.

rustdl's package has no command of its own. This one imports nothing else, to cost it no time.
"""

import sys
from collections.abc import Iterator

import rustdl

_SUBCLASS_OF = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
_NOTHING = "http://www.w3.org/2002/07/owl#Nothing"


def _lines(hierarchy: rustdl.Classification) -> Iterator[str]:
    unsatisfiable = set(hierarchy.unsatisfiable)
    for name in hierarchy.classes:
        if name in unsatisfiable:
            above = [_NOTHING]
        else:
            above = hierarchy.direct_subsumers(name) + hierarchy.equivalent_classes(name)
        yield from (f"<{name}> {_SUBCLASS_OF} <{other}> .\n" for other in above if other != name)


def _main(source: str, destination: str) -> None:
    # By default it gives up on what takes long, and the hierarchy may then be incomplete.
    hierarchy = rustdl.classify(source, per_pair_timeout_ms=0, global_timeout_ms=0)
    with open(destination, "w", encoding="utf-8") as stream:
        stream.writelines(_lines(hierarchy))


if __name__ == "__main__":
    _main(*sys.argv[1:])
