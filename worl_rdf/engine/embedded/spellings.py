"""Finds the literals that have the same value, such as `1` and `01`."""

import numpy as np

from worl_rdf.engine.embedded.id_groups import Groups
from worl_rdf.terms import IRI, STRING, TYPED, Ids, Mask, Rows, TermDictionary
from worl_rdf.values import MANY_VALUES, respellings


class Spellings(Groups):
    """Groups the literals that have the same value, with the canonical spelling as the key.

    Literals are parsed only once a join is about to compare one, which many runs never do.
    """

    def __init__(self, dictionary: TermDictionary) -> None:
        super().__init__()
        self._dictionary = dictionary
        self._parsed = 0

    def __bool__(self) -> bool:
        return self._parsed < len(self._dictionary) or super().__bool__()

    def is_grouped(self, ids: Ids) -> Mask:
        if self._parsed < len(self._dictionary):
            kinds = self._dictionary.kinds()
            new = kinds[self._parsed :]
            has_none = len(new) < 8 * len(ids) and new.max() < TYPED  # This only saves time.
            if has_none or kinds.take(ids).max(initial=IRI) >= STRING:
                self._parse(np.flatnonzero(new == TYPED) + self._parsed)
        if not self.members.size:
            return np.zeros(len(ids), np.bool_)
        return super().is_grouped(ids)

    def _parse(self, ids: Rows) -> None:
        dictionary = self._dictionary
        if len(ids) >= MANY_VALUES:
            ids = self._parse_columns(ids)
        changed = respellings(dictionary.terms(ids))
        if changed:
            self.add(dictionary.add_all([*changed.values()]), dictionary.add_all([*changed]))
        self._parsed = len(dictionary)

    def _parse_columns(self, ids: Rows) -> Rows:
        """Group the literals that have a value in the typed columns, and return the others."""
        from worl_rdf.values.columns import typed_columns

        table = typed_columns(self._dictionary)
        doubtful = ids[~table.is_canonical(ids)].astype(np.uint32)
        for rows, (vector,) in table.vectors([doubtful]):
            keys, members = table.ids_of(vector), doubtful[rows]
            self.add(keys[keys != members], members[keys != members])
        return ids[~table.has_value(ids)]
