"""Parses class expressions in the Manchester syntax, against the names of a result.

The grammar is that of https://www.w3.org/TR/owl2-manchester-syntax/#Descriptions:

    description := conjunction { or conjunction }
    conjunction := primary { (and | that) primary }
    primary     := [ not ] ( restriction | class | { individual, … } | ( description ) )
    restriction := [ inverse ] property ( (some | only) filler | value (individual | literal) | Self
                                        | (min | max | exactly) number [ filler ] )
    filler      := primary | dataPrimary
    dataRange   := dataPrimary, joined by and and or as above
    dataPrimary := [ not ] ( datatype [ [ facet literal, … ] ] | { literal, … } | ( dataRange ) )
"""

import difflib
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from worl_rdf.errors import InputError, LimitError
from worl_rdf.mapping import Malformed, Unusable, local_name
from worl_rdf.runtime import allow_recursion
from worl_rdf.syntax import (
    THING,
    And,
    Complement,
    Concept,
    Exactly,
    Filler,
    HasSelf,
    HasValue,
    Max,
    Min,
    Named,
    OneOf,
    Only,
    Or,
    Role,
    Some,
)
from worl_rdf.taxonomy.classes import Taxonomy
from worl_rdf.taxonomy.names import Kind, Names, with_article
from worl_rdf.taxonomy.tokens import Token, Tokens
from worl_rdf.terms import XSD, Term, iri, is_blank, is_iri, literal
from worl_rdf.values import (
    ANY_LITERAL,
    BOUNDS,
    FACETS,
    DataAnd,
    DataNot,
    DataOneOf,
    DataOr,
    DataRange,
    Restricted,
    facet_problem,
    is_ill_typed,
)

_Item = TypeVar("_Item")

_ORDINARY_DEPTH, _FRAMES_PER_LEVEL = 16, 20
_QUANTIFIERS: dict[str, type[Some | Only]] = {"some": Some, "only": Only}
_CARDINALITIES = {"min": Min, "max": Max, "exactly": Exactly}
_RESTRICTIONS = (*_QUANTIFIERS, "value", "self", *_CARDINALITIES)
_CONNECTIVES = ("and", "or", "that")
_FACETS = {local_name(it): it for it in sorted(FACETS)} | {sign: it for it, sign in BOUNDS.items()}
_BARE_LITERALS = {
    XSD.integer: re.compile(r"([+-]?[0-9]+)"),
    XSD.decimal: re.compile(r"([+-]?[0-9]*\.[0-9]+)"),
    XSD.float: re.compile(r"([+-]?(?:[0-9]*\.)?[0-9]+(?:[eE][+-]?[0-9]+)?)[fF]"),
    XSD.double: re.compile(r"([+-]?(?:[0-9]*\.)?[0-9]+[eE][+-]?[0-9]+)"),
    XSD.boolean: re.compile(r"(true|false)"),
}


class ExpressionReader:
    """Reads what a caller gives as a class or as an individual: an rdflib term, or text."""

    def __init__(self, taxonomy: Taxonomy) -> None:
        self._taxonomy = taxonomy
        self._names = Names(taxonomy)

    def concept(self, given: object) -> Concept:
        term = self._term(given)
        if term is not None and not is_iri(term):
            raise InputError(f"expected an IRI or a class expression, not {given!r}")
        return _Parser(term or str(given), self._names, self._taxonomy).whole_description()

    def individual(self, given: object) -> Term:
        term = self._term(given)
        if term is not None and is_blank(term) and self._taxonomy.reader.mentions(term):
            return term
        if term is not None and not is_iri(term):
            raise InputError(f"{given!r} is no individual of the input")
        return _Parser(term or str(given), self._names, self._taxonomy).whole_individual()

    def _term(self, given: Any) -> Term | None:
        """The term for an rdflib term or for a plain IRI, and None for other text."""
        if not isinstance(given, str):
            raise InputError(f"expected an rdflib term or a string, not {given!r}")
        if hasattr(given, "n3"):
            return self._taxonomy.outcome.compilation.loaded.nodes.term_of(given)  # type: ignore[arg-type]
        is_known = self._taxonomy.dictionary.find(iri(given)) is not None
        return iri(given) if is_known and ":" in given else None


class _Parser:
    """A recursive descent. Each method reads the part of the grammar that it is named after."""

    def __init__(self, text: str, names: Names, taxonomy: Taxonomy) -> None:
        if re.search("[\ud800-\udfff]", text):
            raise InputError("the class expression is not valid UTF-8")
        self._tokens = Tokens(text)
        self._names = names
        self._signature = taxonomy.signature
        self._knowledge = taxonomy.outcome.compilation.knowledge
        self._expressions = self._knowledge.ontology.expressions
        self._depth = 0

    def whole_description(self) -> Concept:
        concept = self._description()
        if self._tokens.peek().kind != "end":
            raise self._tokens.expected("`and`, `or` or the end", self._keyword_hint(_CONNECTIVES))
        return concept

    def whole_individual(self) -> Term:
        name = self._individual()
        if self._tokens.peek().kind != "end":
            raise self._tokens.expected("the end", "; a label with spaces needs single quotes")
        return name

    # Class expressions

    def _description(self) -> Concept:
        operands = self._separated(self._conjunction, "or")
        return Or(operands) if len(operands) > 1 else operands[0]

    def _conjunction(self) -> Concept:
        operands = self._separated(self._primary, "and", "that")
        return And(operands) if len(operands) > 1 else operands[0]

    def _primary(self) -> Concept:
        tokens = self._tokens
        with self._nested():
            if tokens.accept("not"):
                return Complement(self._primary())
            if tokens.accept("("):
                concept = self._description()
                tokens.expect(")", "`and`, `or` or ")
                return concept
            if tokens.accept("{"):
                return OneOf(self._listed(self._individual, "}"))
            return self._restriction() if self._is_at_restriction() else self._class()

    def _is_at_restriction(self) -> bool:
        first, second = self._tokens.peek(), self._tokens.peek(1)
        if first.text in ("inverse", "INVERSE") or second.text.lower() in _RESTRICTIONS:
            return True
        # A property that lacks its keyword is best reported as that.
        find = self._names.find
        return first.is_name and not find(first, "class") and bool(find(first, "property"))

    def _class(self) -> Concept:
        name = self._name("class")
        if name in self._knowledge.declared.negation_classes:
            return self._expressions.concept(name)
        return Named(name)

    def _individual(self) -> Term:
        return self._name("individual")

    def _restriction(self) -> Concept:
        tokens, start = self._tokens, self._tokens.peek()
        role = self._role()
        keyword = tokens.peek().text.lower()
        if keyword not in _RESTRICTIONS:
            choices = "`some`, `only`, `value`, `Self`, `min`, `max` or `exactly`"
            raise tokens.expected(f"{choices} after a property", self._keyword_hint(_RESTRICTIONS))
        tokens.take()
        count = self._count() if keyword in _CARDINALITIES else 0
        is_data = self._is_data_restriction(role.name)
        if is_data and (role.is_inverse or keyword == "self"):
            raise tokens.error("a data property has no inverse and no `Self`", start)
        if keyword == "self":
            return HasSelf(role)
        if keyword == "value":
            return HasValue(role, self._literal() if is_data else self._individual())
        read_filler: Callable[[], Filler] = self._data_primary if is_data else self._primary
        if keyword in _QUANTIFIERS:
            return _QUANTIFIERS[keyword](role, read_filler())
        anything = ANY_LITERAL if is_data else THING
        return _CARDINALITIES[keyword](count, role, anything if self._is_done() else read_filler())

    def _role(self) -> Role:
        if not self._tokens.accept("inverse"):
            return self._mapped("property", self._expressions.role)
        is_bracketed = self._tokens.accept("(")
        role = self._mapped("property", self._expressions.role).inverse
        if is_bracketed:
            self._tokens.expect(")")
        return role

    def _count(self) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", self._tokens.peek().text):
            raise self._tokens.expected("a number that is whole and not negative")
        return int(self._tokens.take().text)

    def _is_done(self) -> bool:
        """Whether the restriction ends here, with no filler."""
        token = self._tokens.peek()
        return token.text in ("", ")") or token.text.lower() in _CONNECTIVES

    def _is_data_restriction(self, name: Term) -> bool:
        """An undeclared property is judged by its filler, and without one by its values."""
        if self._signature.is_data_property(name):
            return True
        if self._signature.is_object_property(name):
            return False
        if self._is_done():
            return self._signature.has_only_literals(name)
        ahead = 0
        while (token := self._tokens.peek(ahead)).text in ("not", "NOT", "(", "{"):
            ahead += 1
        if token.kind == "string" or _bare_literal(token):
            return True
        if not token.is_name or self._tokens.peek(ahead + 1).text.lower() in _RESTRICTIONS:
            return False
        find = self._names.find
        return not find(token, "class") and bool(find(token, "datatype"))

    # Data ranges

    def _data_range(self) -> DataRange:
        operands = self._separated(self._data_conjunction, "or")
        return DataOr(operands) if len(operands) > 1 else operands[0]

    def _data_conjunction(self) -> DataRange:
        operands = self._separated(self._data_primary, "and")
        return DataAnd(operands) if len(operands) > 1 else operands[0]

    def _data_primary(self) -> DataRange:
        tokens = self._tokens
        with self._nested():
            if tokens.accept("not"):
                return DataNot(self._data_primary())
            if tokens.accept("("):
                data_range = self._data_range()
                tokens.expect(")", "`and`, `or` or ")
                return data_range
            if tokens.accept("{"):
                return DataOneOf(self._listed(self._literal, "}"))
            base = self._datatype()
            if tokens.accept("["):
                return Restricted(base, self._listed(lambda: self._facet(base), "]"))
            return base

    def _datatype(self) -> DataRange:
        """A datatype that the input defines is replaced by its definition."""
        return self._mapped("datatype", self._expressions.ranges.read)

    def _facet(self, base: DataRange) -> tuple[Term, Term]:
        tokens, start = self._tokens, self._tokens.peek()
        facet = _FACETS.get(start.text.removeprefix("xsd:").removeprefix("rdf:"))
        if facet is None:
            raise tokens.expected("a facet, such as `>=` or `length`", self._keyword_hint(_FACETS))
        tokens.take()
        value = self._literal()
        if problem := facet_problem(base, facet, value):
            raise tokens.error(problem, start)
        return facet, value

    def _literal(self) -> Term:
        tokens, token = self._tokens, self._tokens.peek()
        bare = _bare_literal(token)
        if not bare and token.kind != "string":
            raise tokens.expected('a literal, such as 5, true or "text"')
        tokens.take()
        if bare:
            return bare
        quoted, _, language = token.text[1:].rpartition('"')
        # Only quotes and backslashes are escaped, so a pattern may have a plain `\d`.
        text = re.sub(r'\\(["\\])', r"\1", quoted)
        if language or not tokens.accept("^^"):
            return literal(text, language=language[1:])
        term = literal(text, self._resolved("datatype", self._names.datatype_of_literal))
        if is_ill_typed(term):
            raise tokens.error("this is not a value of its datatype", token)
        return term

    # What both share

    def _name(self, kind: Kind) -> Term:
        return self._resolved(kind, lambda token: self._names.resolve(token, kind))

    def _mapped(self, kind: Kind, read: Callable[[Term], _Item]) -> _Item:
        """What the next name stands for in the input's own axioms."""
        token = self._tokens.peek()
        try:
            return read(self._name(kind))
        except (Malformed, Unusable) as error:
            raise self._tokens.error(f"`{token.text}` cannot be used: {error}", token) from None

    def _resolved(self, kind: Kind, resolve: Callable[[Token], Term]) -> Term:
        token = self._tokens.peek()
        if not token.is_name or token.text in (*_CONNECTIVES, *_QUANTIFIERS):
            raise self._tokens.expected(f"the name of {with_article(kind)}")
        try:
            return resolve(self._tokens.take())
        except InputError as error:
            raise self._tokens.error(error.cause, token) from None

    def _separated(self, read: Callable[[], _Item], *separators: str) -> tuple[_Item, ...]:
        items = [read()]
        while self._tokens.accept(*separators):
            items.append(read())
        return tuple(items)

    def _listed(self, read: Callable[[], _Item], closing: str) -> tuple[_Item, ...]:
        items = self._separated(read, ",")
        self._tokens.expect(closing, "`,` or ")
        return items

    def _keyword_hint(self, keywords: Iterable[str]) -> str:
        nearest = difflib.get_close_matches(self._tokens.peek().text, list(keywords), 1)
        return f"; did you mean `{nearest[0]}`?" if nearest else ""

    @contextmanager
    def _nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > (limit := self._knowledge.options.max_depth):
            raise LimitError("the class expression is nested too deeply", "max_depth", limit)
        if self._depth > _ORDINARY_DEPTH:
            allow_recursion(1000 + _FRAMES_PER_LEVEL * self._depth)
        yield
        self._depth -= 1


def _bare_literal(token: Token) -> Term | None:
    """The literal for a number or a truth value that is written without quotes."""
    for datatype, pattern in _BARE_LITERALS.items():
        if match := pattern.fullmatch(token.text):
            return literal(match[1], datatype)
    return None
