"""Indexes the theory's rules by their body atoms, to find those that a new fact can fire."""

from worl_rdf.dl.normal_form import Atoms, Implication


class RuleIndex:
    def __init__(self, atoms: Atoms) -> None:
        self._atoms = atoms
        self.unary: dict[int, list[Implication]] = {}
        self.joins: dict[int, dict[int, list[Implication]]] = {}
        """The rules with several body atoms, by each of these and then by the one before it."""
        self.asks: dict[int, dict[int, None]] = {}
        """For each edge atom, the atoms of the parent that rules about that edge look at."""

    def add(self, rule: Implication) -> list[tuple[int, int]]:
        """Index the rule, and return the pairs of edge and parent atom that are new in `asks`."""
        body, atoms = rule.body, self._atoms
        if len(body) == 1:
            self.unary.setdefault(body[0], []).append(rule)
            return []
        new = []
        for position, atom in enumerate(body):
            self.joins.setdefault(atom, {}).setdefault(body[position - 1], []).append(rule)
            if atom in atoms.of_parent:
                edge = next(other for other in body if other in atoms.roles)
                asked = self.asks.setdefault(edge, {})
                if atoms.of_parent[atom] not in asked:
                    asked[atoms.of_parent[atom]] = None
                    new.append((edge, atoms.of_parent[atom]))
        return new
