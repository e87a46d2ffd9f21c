"""Puts the unnamed elements into the Datalog program, for what the calculus cannot do with them.

That is nominals, nominal schemas, the top property, irregular chains, and rules with variables that
may be unnamed. The method is the combined approach (Lutz, Toman and Wolter, "Conjunctive Query
Answering in the Description Logic EL Using a Relational Database System", IJCAI 2009): one constant
stands for all the successors that an existential requires. It is always sound, and it is complete
where no successor depends on its parent, as in OWL 2 EL and ELP.

- `Scope` says which axioms need this, and whether it is complete for them.
- `model_axioms` gives the axioms.
"""

from worl_rdf.dl.combined.canonical_model import model_axioms
from worl_rdf.dl.combined.scope import Scope

__all__ = ["Scope", "model_axioms"]
