"""Chooses the part of a large schema that reasoning by cases must see."""

from collections.abc import Collection, Iterable

import numpy as np

from worl_rdf.datalog import Origin
from worl_rdf.pipeline.layer_compiler import Layer
from worl_rdf.syntax import NormalisedAxiom
from worl_rdf.terms import Term, TermDictionary


class CaseScope:
    """A name is *affected* if its module has one of the causes, or if it depends on the data.

    For any other name, the Horn stage has found the whole answer.
    """

    def __init__(
        self, layer: Layer, causes: Collection[Origin], dictionary: TermDictionary
    ) -> None:
        self._layer = layer
        self._dictionary = dictionary
        self._is_affected = None
        """By term id. None means that all are."""
        classification = layer.compiler.classification
        if layer.module is not None and classification.is_saturated:
            on_data = classification.dependencies.possible
            ids = dictionary.add_all([*on_data.classes, *on_data.properties])
            self._is_affected = layer.module.modules.reaching(set(causes), ids)

    def affected(self, names: Iterable[Term]) -> list[Term]:
        if self._is_affected is None:
            return list(names)
        ids = self._dictionary.add_all(list(names))
        return self._dictionary.terms(ids[np.isin(ids, np.flatnonzero(self._is_affected))])

    def axioms(self) -> list[NormalisedAxiom]:
        """Those that can apply to the data, or to an affected name."""
        layer = self._layer
        if layer.module is None:
            return layer.compiler.axioms
        plain = layer.module.modules.plain
        if self._is_affected is None:
            return layer.axioms_about(np.concatenate([plain.classes, plain.properties]))
        return layer.axioms_about(np.flatnonzero(self._is_affected).astype(np.uint32))
