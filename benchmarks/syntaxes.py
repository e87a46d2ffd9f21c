"""The university data in each syntax."""

import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.cache import cached_file, cached_path
from benchmarks.university import DATA, VOCABULARY, descriptions, header, university_file


def converted_file(triples: int, extension: str) -> Path:
    """As pyoxigraph writes it in the syntax with this extension."""

    def write(path: Path) -> None:
        import pyoxigraph as ox

        syntax = ox.RdfFormat.from_extension(extension)
        ox.serialize(ox.parse(path=source), path, syntax, prefixes={"": VOCABULARY})

    source = university_file(triples)
    return cached_path(f"{source.stem}.{extension}", write)


def commented_file(triples: int) -> Path:
    """Turtle in Protégé's layout, in which some individuals have a bracket or a long string."""
    return cached_file(f"university-{triples}-commented.ttl", lambda: _commented(triples))


def facts_file(triples: int) -> Path:
    """The data alone, as facts of rule text."""

    def lines() -> Iterator[str]:
        yield f"PREFIX : <{VOCABULARY}>\nPREFIX d: <{DATA}>\n"
        for subject, properties in descriptions(triples):
            for name, value in properties:
                yield (
                    f"{value}({subject}) .\n" if name == "a" else f"{name}({subject}, {value}) .\n"
                )

    return cached_file(f"university-{triples}.rules", lines)


def _commented(triples: int) -> Iterator[str]:
    yield header()
    chance = random.Random(0)
    for subject, properties in descriptions(triples):
        indent = "\n" + " " * (len(subject) + 1)
        if chance.random() < 0.15:
            room, floor = chance.randrange(1000), chance.randrange(9)
            properties.append((":office", f"[ :room {room} ;{indent}  :floor {floor}{indent}]"))
        if chance.random() < 0.15:
            properties.append(("rdfs:comment", f'"""About {subject},\non "two" lines."""@en'))
        yield f"###  {DATA}{subject[2:]}\n{subject} "
        yield f" ;{indent}".join(map(" ".join, properties)) + " .\n\n\n"
        triples -= len(properties) + 2 * any(name == ":office" for name, _ in properties)
        if triples <= 0:
            return
