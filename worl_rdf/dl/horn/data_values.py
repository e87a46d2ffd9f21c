"""Decides which `p value d` need an open context, because they hold of an unnamed element."""

from worl_rdf.dl.horn.saturation import Saturation


def open_values_of_unnamed(saturation: Saturation) -> bool:
    """Give `p value d` an open context if it holds of an unnamed element that may constrain d.

    That is so if the element has a fact that the rules about d test for, and that the root context
    of its filler lacks. Opening every `p value d` would take a rule for each pair of values of a
    functional property. Returns whether it opened any.
    """
    theory, known_contexts = saturation.theory, len(saturation.open)
    for existential, context in list(saturation.open.items()) if theory.values else ():
        assert context.base is not None
        both = (context.facts.keys(), context.base.facts.keys())
        for value in sorted({atom for facts in both for atom in facts & theory.values}):
            if value in saturation.open:
                continue
            known = saturation.root(theory.existentials[existential].filler)
            if value not in known.facts:
                known = saturation.root(value)
            asked = saturation.asked_of_parent(saturation.successor(known, value))
            if any(atom not in known.facts for facts in both for atom in facts & asked):
                saturation.open_existential(value)
    return len(saturation.open) > known_contexts
