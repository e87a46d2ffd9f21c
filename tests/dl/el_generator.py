"""Seeded random OWL 2 EL ontologies with data, which use every construct of the profile."""

import random

from tests.dl.generator import EX, Ontology
from worl_rdf.syntax import (
    NOTHING,
    THING,
    And,
    Characteristic,
    ClassAssertion,
    Domain,
    EquivalentClasses,
    HasKey,
    HasSelf,
    HasValue,
    Max,
    Named,
    NegativeAssertion,
    OneOf,
    Only,
    Range,
    Role,
    Some,
    SubClassOf,
    SubPropertyOf,
    Trait,
)
from worl_rdf.terms import OWL, RDF, XSD, integer, literal
from worl_rdf.values import ANY_LITERAL, DataAnd, DataOneOf, Datatype

FEATURES = ("chains", "ranges", "nominals", "values", "self", "data", "keys", "top", "bottom")
LITERALS = (integer(1), integer(2), integer(-1), literal("a"))
DATATYPES = [
    Datatype(name) for name in (XSD.decimal, XSD.integer, XSD.nonNegativeInteger, XSD.string)
]
DATA_PROPERTIES = (EX.p0, EX.p1)
TOP = Role(OWL.topObjectProperty)


def el_ontology(seed: int, without=()) -> Ontology:
    return _Generator(seed, without).ontology()


def el_with_inverses(seed: int) -> Ontology:
    """An EL ontology in which some restrictions have an inverse, or are `only` or `max 1`."""
    without = ("nominals", "values", "top") if seed % 2 else ()
    return _GeneratorWithInverses(seed, without).ontology()


class _Generator:
    def __init__(self, seed, without):
        self.random = pick = random.Random(seed)
        shares = {"top": 0.15, "bottom": 0.3, "keys": 0.3, "chains": 0.8, "values": 0.7}
        drawn = {name for name in FEATURES if pick.random() < shares.get(name, 0.5)}
        self.has = drawn.difference(without).__contains__
        self.classes = [EX[f"C{i}"] for i in range(pick.randint(5, 9))]
        self.roles = [Role(EX[f"r{i}"]) for i in range(pick.randint(2, 4))]
        self.individuals = [EX[f"i{i}"] for i in range(pick.randint(2, 4))]
        self.simple = list(self.roles)

    def ontology(self):
        axioms = self.role_axioms() + self.data_axioms()
        axioms += [self.class_axiom() for _ in range(self.random.randint(5, 12))]
        names = [role.name for role in self.roles]
        data_properties = DATA_PROPERTIES if self.has("data") else ()
        return Ontology(self.classes, names, self.individuals, axioms, self.data(), data_properties)

    def role_axioms(self):
        """A role is implied only by earlier ones and itself, which keeps the chains regular."""
        pick, axioms = self.random, []
        supers = {role: {role} for role in self.roles}
        for _ in range(pick.randint(0, 2)):
            sub, sup = sorted(pick.sample(self.roles, 2), key=self.roles.index)
            axioms.append(SubPropertyOf((sub,), sup))
        for axiom in axioms * 2:
            supers[axiom.chain[0]] |= supers[axiom.sup]
        chains = [self.chain() for _ in range(pick.randint(1, 3) * self.has("chains"))]
        composite = {above for chain in chains for above in supers[chain.sup]}
        self.simple = [role for role in self.roles if role not in composite]
        ranges = {(self.role(), self.concept(1)) for _ in range(2 * self.has("ranges"))}
        # OWL 2 EL wants the last link of a chain to have the ranges of the role that it implies.
        for chain in chains * len(self.roles):
            ranges |= {(chain.chain[-1], it) for role, it in ranges if role in supers[chain.sup]}
        axioms += chains + [Range(*pair) for pair in sorted(ranges, key=repr)]
        if pick.random() < 0.4:
            axioms.append(Domain(self.role(), self.concept(1)))
        if self.has("self") and pick.random() < 0.4:
            axioms.append(Characteristic(Trait.REFLEXIVE, self.role()))
        if self.has("bottom") and pick.random() < 0.2:
            axioms.append(SubPropertyOf((self.role(),), Role(OWL.bottomObjectProperty)))
        return axioms

    def chain(self):
        pick = self.random
        position = pick.randrange(len(self.roles))
        sup, earlier = self.roles[position], self.roles[:position]
        if not earlier or pick.random() < 0.25:
            return SubPropertyOf((sup, sup), sup)
        first, second, third = pick.choices(earlier, k=3)
        shapes = [(first, second), (first, second, third), (sup, first), (first, sup)]
        return SubPropertyOf(pick.choices(shapes, (3, 1, 2, 2))[0], sup)

    def data_axioms(self):
        pick, axioms = self.random, []
        if self.has("data"):
            first, second = map(Role, DATA_PROPERTIES)
            candidates = [
                SubPropertyOf((first,), second),
                Characteristic(Trait.FUNCTIONAL, self.data_role()),
                Range(self.data_role(), pick.choice([*DATATYPES[:2], self.data_range()])),
                Domain(self.data_role(), self.named()),
            ]
            axioms += [axiom for axiom in candidates if pick.random() < 0.35]
        if self.has("keys"):
            roles = self.simple[:1] + [self.data_role()] * self.has("data")
            axioms += [HasKey(self.named(), (pick.choice(roles),))] if roles else []
        if self.has("bottom") and self.simple and pick.random() < 0.3:
            axioms.append(NegativeAssertion(self.simple[0], self.individual(), self.individual()))
        return axioms

    def class_axiom(self):
        weights = (8, 6, 2, 2, 1, 1.5 * self.has("bottom"))
        match self.random.choices("rlegad", weights)[0]:
            case "r":
                return SubClassOf(self.named(), self.concept(2))
            case "l":
                return SubClassOf(self.concept(2), self.named())
            case "e":
                return EquivalentClasses(self.named(), self.concept(2))
            case "a":
                return ClassAssertion(self.concept(2), self.individual())
            case "d":
                return SubClassOf(And((self.named(), self.concept(1))), NOTHING)
        return SubClassOf(self.concept(1), self.concept(2))

    def concept(self, depth):
        pick, has = self.random, self.has
        weights = [2, 7, 1.5, has("nominals"), 2 * has("values"), has("self") * bool(self.simple)]
        weights += [1.5 * has("data"), has("data"), has("top")]
        match pick.choices("nsaovfdlt", weights)[0] if depth else "n":
            case "s":
                filler = THING if pick.random() < 0.1 else self.concept(depth - 1)
                return Some(self.role(), filler)
            case "a":
                return And((self.named(), self.concept(depth - 1)))
            case "o":
                return OneOf((self.individual(),))
            case "v":
                return HasValue(self.role(), self.individual())
            case "f":
                return HasSelf(pick.choice(self.simple))
            case "d":
                return Some(self.data_role(), self.data_range())
            case "l":
                return HasValue(self.data_role(), pick.choice(LITERALS))
            case "t":
                return Some(TOP, self.concept(depth - 1))
        return self.named()

    def data_range(self):
        pick = self.random
        single = DataOneOf((pick.choice(LITERALS),))
        both = DataAnd((pick.choice(DATATYPES[:2]), pick.choice([DATATYPES[2], single])))
        return pick.choice([*DATATYPES, ANY_LITERAL, single, both])

    def data(self):
        pick, one = self.random, self.individual
        triples = [(one(), RDF.type, pick.choice(self.classes)) for _ in range(pick.randint(1, 3))]
        triples += [(one(), self.role().name, one()) for _ in range(pick.randint(1, 4))]
        if self.has("data"):
            triples += [(one(), self.data_role().name, pick.choice(LITERALS[:2])) for _ in "12"]
        if pick.random() < 0.3:
            relation = pick.choice((OWL.sameAs, OWL.differentFrom))
            triples.append((self.individuals[0], relation, self.individuals[1]))
        return list(dict.fromkeys(triples))

    def named(self):
        return Named(self.random.choice(self.classes))

    def role(self):
        return self.random.choice(self.roles)

    def data_role(self):
        return Role(self.random.choice(DATA_PROPERTIES))

    def individual(self):
        return self.random.choice(self.individuals)


class _GeneratorWithInverses(_Generator):
    def class_axiom(self):
        pick = self.random
        match pick.choices("eom", (10, 2, bool(self.simple)))[0]:
            case "o":
                return SubClassOf(self.named(), Only(self.either_way(self.roles), self.concept(1)))
            case "m":
                return SubClassOf(self.named(), Max(1, self.either_way(self.simple), THING))
        return super().class_axiom()

    def concept(self, depth):
        if depth and self.random.random() < 0.15:
            return Some(self.role().inverse, self.concept(depth - 1))
        return super().concept(depth)

    def chain(self):
        axiom = super().chain()
        links = tuple(it if it == axiom.sup else self.either_way([it]) for it in axiom.chain)
        return SubPropertyOf(links, axiom.sup)

    def either_way(self, roles):
        role = self.random.choice(roles)
        return role.inverse if self.random.random() < 0.3 else role
