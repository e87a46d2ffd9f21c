"""Blank nodes that the driver reads carry the run's tag, which keeps them apart from others."""

import numpy as np
import pytest

from worl_rdf.rdf.loading import _interned
from worl_rdf.terms import Batch


def test_a_loaded_blank_node_has_the_tag():
    pytest.importorskip("pyspark")
    from worl_rdf.engine.spark.loading import _TaggedDictionary

    dictionary = _TaggedDictionary("tag")
    batch = Batch(["_:x", "<urn:p>", "_:y"], np.arange(3))
    subjects, _, objects = _interned([batch], {}, dictionary)
    assert dictionary.terms(subjects) + dictionary.terms(objects) == ["_:tagb1", "_:tagb2"]
