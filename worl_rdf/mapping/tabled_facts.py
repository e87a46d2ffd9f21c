"""Given facts that stay in tables, and the one rule that stands for each table.

An engine is given the rows. The rule's body is a helper with no facts, and it only shows each
analysis of the rules that the predicate is derived. What must cite a single fact has the tables
replaced by their facts.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from worl_rdf.syntax import Atom, FactRun, FactTable, Predicate, Rule, Statement
from worl_rdf.terms import AUX, Columns, Prefixes, Term, TermDictionary, Variable


@dataclass(eq=False, slots=True)
class _TableStatement(Statement):
    def __str__(self) -> str:
        assert isinstance(self.axiom, Rule)
        return f"the facts of {self.prefixes.show(getattr(self.axiom.heads[0], 'name', ''))}"


@dataclass(eq=False)
class TabledFacts:
    """The tables of one run of facts. `number` tells its helpers from those of other runs."""

    run: FactRun
    prefixes: Prefixes
    number: int
    tables: dict[Statement, FactTable] = field(default_factory=dict)

    def add(self, table: FactTable) -> Statement:
        arguments = tuple(Variable(f"x{at}") for at in range(table.predicate.arity))
        helper = Atom(AUX[f"facts {self.number}.{len(self.tables)}"], arguments)
        rule = Rule((helper,), (Atom(table.predicate.name, arguments),))
        statement = _TableStatement(rule, self.run.name, self.prefixes)
        self.tables[statement] = table
        return statement

    def rows(self, dictionary: TermDictionary) -> Iterator[tuple[Predicate, Columns]]:
        ids = dictionary.add_all(self.run.terms)
        for predicate, columns, _ in self.tables.values():
            yield predicate, [ids[it] for it in columns]

    def constants(self) -> Iterator[Term]:
        return (term for table in self.tables.values() for term in self.run.constants(table))

    def single_facts(self) -> Iterator[Statement]:
        for atom, place, _ in self.run.facts({it.predicate for it in self.tables.values()}):
            yield Statement(Rule((), (atom,)), place, self.prefixes)
