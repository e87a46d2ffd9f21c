"""Generates reproducible university data of any size, for an OWL 2 RL ontology like LUBM's.

`python -m benchmarks.university 1000000` prints the path of a cached Turtle file.
"""

import random
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from benchmarks.cache import cached_file

ONTOLOGY = Path(__file__).with_name("university.ttl")
VOCABULARY = "http://example.org/university#"
DATA = "http://example.org/campus/"

DEPARTMENTS_PER_UNIVERSITY = 15
DEGREE_AWARDING_UNIVERSITIES = 200
FACULTY = {"FullProfessor": 8, "AssociateProfessor": 11, "AssistantProfessor": 9, "Lecturer": 6}

Description = tuple[str, list[tuple[str, str]]]


def university_file(triples: int, seed: int = 0) -> Path:
    """The ontology and about `triples` data triples, as one Turtle file."""
    return cached_file(f"university-{triples}-{seed}.ttl", lambda: university(triples, seed))


def header() -> str:
    return ONTOLOGY.read_text(encoding="utf-8") + f"\n@prefix d: <{DATA}> .\n\n"


def university(triples: int, seed: int = 0) -> Iterator[str]:
    yield header()
    for subject, properties in descriptions(triples, seed):
        yield f"{subject} " + " ;\n    ".join(map(" ".join, properties)) + " .\n"


def descriptions(triples: int, seed: int = 0) -> Iterator[Description]:
    generator = random.Random(seed)
    for number in count():
        for subject, properties in _Department(number, generator).descriptions():
            triples -= len(properties)
            yield subject, properties
            if triples <= 0:
                return


class _Department:
    def __init__(self, number: int, generator: random.Random) -> None:
        self.random = generator
        university, self.number = divmod(number, DEPARTMENTS_PER_UNIVERSITY)
        self.university = f"d:University{university}"
        self.name = f"d:U{university}D{self.number}"
        self.faculty = [
            (kind, f"{self.name}_{kind}{index}")
            for kind, usual in FACULTY.items()
            for index in range(usual + generator.randint(-1, 2))
        ]
        self.professors = [name for kind, name in self.faculty if kind != "Lecturer"]
        self.courses = self._names("Course", len(self.faculty) * 3 // 2)
        self.graduate_courses = self._names("GraduateCourse", len(self.faculty) * 3 // 2)
        self.graduates = self._names("GraduateStudent", len(self.faculty) * 7 // 2)
        self.groups = self._names("ResearchGroup", generator.randint(10, 20))

    def descriptions(self) -> Iterator[Description]:
        if self.number == 0:
            yield self.university, _named(self.university, "University")
        part_of_university = (":subOrganizationOf", self.university)
        yield self.name, [*_named(self.name, "Department"), part_of_university]
        for group in self.groups:
            yield group, [("a", ":ResearchGroup"), (":subOrganizationOf", self.name)]
        yield from ((name, _named(name, "Course")) for name in self.courses)
        yield from ((name, _named(name, "GraduateCourse")) for name in self.graduate_courses)
        for index, (kind, name) in enumerate(self.faculty):
            yield self._teacher(index, kind, name)
            yield from self._publications(name)
        yield from map(self._graduate, self.graduates)
        yield from map(self._undergraduate, self._names("Undergraduate", len(self.faculty) * 11))

    def _teacher(self, index: int, kind: str, name: str) -> Description:
        taught = (self.courses + self.graduate_courses)[index :: len(self.faculty)]
        return name, [
            *self._person(name, kind),
            (":headOf" if index == 0 else ":worksFor", self.name),
            (":undergraduateDegreeFrom", self._some_university()),
            (":mastersDegreeFrom", self._some_university()),
            (":doctoralDegreeFrom", self._some_university()),
            (":researchInterest", f'"Topic {self.random.randrange(30)}"@en'),
            *((":teacherOf", course) for course in taught),
        ]

    def _publications(self, author: str) -> Iterator[Description]:
        for index in range(self.random.randint(4, 18)):
            name = f"{author}_Publication{index}"
            kind = self.random.choice(("JournalArticle", "ConferencePaper", "Book"))
            authors = [author, *self.random.sample(self.graduates, self.random.randint(0, 2))]
            yield name, [*_named(name, kind), *((":author", person) for person in authors)]

    def _graduate(self, name: str) -> Description:
        properties = [
            *self._student(name, "Person", self.graduate_courses, self.random.randint(1, 3)),
            (":undergraduateDegreeFrom", self._some_university()),
            (":advisor", self.random.choice(self.professors)),
        ]
        job = self.random.random()
        if job < 0.25:
            properties.append((":assistsIn", self.random.choice(self.courses)))
        elif job < 0.5:
            properties.append((":worksFor", self.random.choice(self.groups)))
        return name, properties

    def _undergraduate(self, name: str) -> Description:
        properties = self._student(name, "Undergraduate", self.courses, self.random.randint(2, 4))
        if self.random.random() < 0.2:
            properties.append((":advisor", self.random.choice(self.professors)))
        return name, properties

    def _student(
        self, name: str, kind: str, courses: list[str], taken: int
    ) -> list[tuple[str, str]]:
        return [
            *self._person(name, kind),
            (":memberOf", self.name),
            *((":takesCourse", course) for course in self.random.sample(courses, taken)),
        ]

    def _person(self, name: str, kind: str) -> list[tuple[str, str]]:
        return [
            *_named(name, kind),
            (":email", f'"{name[2:].lower()}@example.org"'),
            (":age", str(self.random.randint(18, 70))),
        ]

    def _some_university(self) -> str:
        return f"d:University{self.random.randrange(DEGREE_AWARDING_UNIVERSITIES)}"

    def _names(self, kind: str, number: int) -> list[str]:
        return [f"{self.name}_{kind}{index}" for index in range(number)]


def _named(name: str, kind: str) -> list[tuple[str, str]]:
    return [("a", f":{kind}"), (":name", f'"{name[2:].rpartition("_")[2]}"')]


if __name__ == "__main__":
    print(university_file(int(sys.argv[1])))
