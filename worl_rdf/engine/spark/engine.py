"""The Spark engine's entry point, which gathers the facts that each layer starts from."""

from collections.abc import Iterator, Sequence

from worl_rdf.datalog import Program, read_predicates
from worl_rdf.engine.interface import Row, Task, Workload
from worl_rdf.engine.limits import Limits
from worl_rdf.engine.spark import initial_facts, sql
from worl_rdf.engine.spark.closure import SparkClosure
from worl_rdf.engine.spark.facts import Facts
from worl_rdf.engine.spark.interpretation import Interpretation
from worl_rdf.engine.spark.loading import SparkInput
from worl_rdf.engine.spark.merging import DistinctNames
from worl_rdf.engine.spark.model import SparkModel
from worl_rdf.engine.spark.result_query import ResultQuery
from worl_rdf.syntax import Predicate, atom_of
from worl_rdf.terms import Triples


class SparkEngine:
    """Implements `Engine` over input that `loaded_on_spark` has loaded."""

    def __init__(self, data: SparkInput, workload: Workload) -> None:
        self.limits = Limits(workload.options.max_facts, workload.options.max_new_values)
        self._data = data
        self._workload = workload
        self._tables = data.tables
        self._triple_mappings = initial_facts.triple_mappings(
            workload.encoding, workload.dictionary, data.statistics.kinds
        )
        self._read = read_predicates([clause for layer in workload.clauses for clause in layer])

    def materialise(self, task: Task[SparkModel]) -> SparkModel:
        predicates = {predicate for _, predicate, _ in self._triple_mappings}
        for below in task.below:
            predicates.update(initial_facts.exported_predicates(below.interpretation))
        program = task.program(predicates)
        self._tables.widen([*predicates, *_predicates_of(program)])
        facts = self._given_facts(task, program)
        distinct = DistinctNames(task.unique_names, list(task.kept_apart))
        externals = self._workload.externals
        model = Interpretation(program, facts, self._tables, externals, self.limits, distinct)
        return SparkModel(task, facts, model, self._tables)

    def closure(self, models: Sequence[SparkModel]) -> SparkClosure:
        for model in models:
            model.release_given_facts()
        result_query = ResultQuery(self._workload, self._tables, models[-1].interpretation)
        hierarchy = [triple for model in models for triple in self._rows(model.task.hierarchy)]
        query = result_query.build(self._data.triples(), hierarchy)
        return SparkClosure(self._data, query, self._workload.prefixes, models[-1].task.domain)

    def _rows(self, triples: Triples) -> Iterator[Row]:
        return zip(*map(self._workload.dictionary.terms, triples), strict=True)

    def _given_facts(self, task: Task[SparkModel], program: Program) -> Facts:
        """Store the layer's initial facts as one checkpoint."""
        tables, data = self._tables, self._data
        stated = {predicate: list(rows) for predicate, rows in program.facts.items()}
        for subject, name, value in self._rows(task.hierarchy):
            if Predicate(name, 2) in self._read:
                stated.setdefault(Predicate(name, 2), []).append((subject, value))
        tables.workspace.expect_rows(sum(map(len, stated.values())))
        parts = [
            initial_facts.from_triples(tables, data.triples(task.sources), self._triple_mappings)
        ]
        parts += initial_facts.from_driver(tables, stated)
        for below in task.below:
            parts += initial_facts.from_lower_layer(tables, below.interpretation)
        if task.needs_domain:
            triples = data.triples(task.domain_sources)
            parts.append(
                initial_facts.from_active_domain(
                    tables, triples, data.statistics.kinds, task.domain
                )
            )
        return tables.store(sql.union(parts))


def _predicates_of(program: Program) -> Iterator[Predicate]:
    yield from program.facts
    for component in (program.merging, *program.components):
        for clause in component.clauses:
            yield from (atom.predicate for atom in map(atom_of, clause.body) if atom)
        yield from component.predicates
