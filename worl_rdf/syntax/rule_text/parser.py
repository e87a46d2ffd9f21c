"""Parses rule text into bodies and heads.

Every `name(arguments)` comes out as a plain `Atom`. Whether the name is a class, a datatype, a
built-in or an external predicate depends on the ontology, so `mapping.rule_names` decides it.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple
from urllib.parse import urljoin

from lark import Lark, Token, Transformer, UnexpectedInput, v_args
from lark.exceptions import VisitError

from worl_rdf import terms
from worl_rdf.errors import InputError
from worl_rdf.syntax.conditions import Condition, Head
from worl_rdf.syntax.fact_tables import FactRun
from worl_rdf.syntax.rule_printing import FACET_SYMBOLS
from worl_rdf.syntax.rule_source import RuleSource
from worl_rdf.syntax.rule_text.fact_runs import Span, TextRun, find_runs, without_runs
from worl_rdf.syntax.rule_text.lowering import Lowering
from worl_rdf.syntax.rule_text.signatures import PROTEGE_ADVICE
from worl_rdf.syntax.rule_text.syntax_errors import error_at, syntax_error
from worl_rdf.syntax.rule_text.tree import (
    Aggregation,
    Applied,
    Counting,
    Fault,
    Group,
    Leaf,
    Membership,
    Negated,
    Node,
    descendants,
    require_shallow,
)
from worl_rdf.terms import OWL, STANDARD_PREFIXES, XSD, Term, Variable, Wildcard, unescape
from worl_rdf.values import DataAnd, DataNot, DataOneOf, DataOr, DataRange, Datatype, Restricted

_BAD_ESCAPE = (
    r"\\(?![tbnrf\"'\\]|u(?![dD][89a-fA-F])[0-9A-Fa-f]{4}|U00(0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4})"
)
_PROTEGE_WORDS = {"sameAs": OWL.sameAs, "differentFrom": OWL.differentFrom}
_TOO_DEEP = "an expression or a data range is nested too deeply"


class ParsedRule(NamedTuple):
    """A rule as it is written, with its place as `name:line`. A fact has an empty body."""

    body: tuple[Condition, ...]
    heads: tuple[Head, ...]
    place: str
    source: RuleSource


class ParsedText(NamedTuple):
    """The rules of one text, and the prefixes that it declares and uses."""

    rules: list[ParsedRule | FactRun]
    """It has runs only if they were asked for."""
    declared: dict[str, str]
    borrowed: dict[str, str]
    """The prefixes that the text uses without declaring them."""


def parse_rules(
    text: str,
    name: str,
    prefixes: Mapping[str, str],
    base: str | None = None,
    is_known: Callable[[Term], bool] = lambda name: False,
    *,
    with_runs: bool = False,
) -> ParsedText:
    """Parse a document of rules, or raise `InputError` with the line of the fault.

    `name` is what messages call the text. `prefixes` apply where the text does not declare its own,
    and relative IRIs are resolved against `base`. A name that `is_known` needs no default prefix.
    With `with_runs`, long runs of ground facts are given as tables.
    """
    if spans := find_runs(text) if with_runs else []:
        builder = _Builder(text, name, prefixes, base, is_known)
        builder.runs = {span.start: span for span in spans}
        # Any fault is left to the parse below, which finds the first one and its place.
        with suppress(InputError):
            rules = _parse("document", builder, without_runs(text, spans))
            if not builder.runs:
                return ParsedText(rules, builder.declared, builder.borrowed)
    builder = _Builder(text, name, prefixes, base, is_known)
    return ParsedText(_parse("document", builder, text), builder.declared, builder.borrowed)


def parse_query(
    text: str, prefixes: Mapping[str, str], is_known: Callable[[Term], bool] = lambda name: False
) -> ParsedRule:
    """Parse a query, which is a rule body with optional PREFIX and BASE lines before it."""
    query: ParsedRule = _parse("query", _Builder(text, "query", prefixes, None, is_known), text)
    return query


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("rules.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=["document", "query"])


def _parse(start: str, builder: "_Builder", text: str) -> Any:
    name = builder.name
    try:
        try:
            return builder.transform(_parser().parse(text, start=start))
        except VisitError as error:
            raise error.orig_exc from None
    except UnexpectedInput as error:
        raise syntax_error(error, _parser(), text, name) from None
    except Fault as fault:
        raise error_at(str(fault), text, name, fault.at) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, name) from None


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    """Turns lark's parse tree into the nodes of `tree`, and those into rules.

    Each public method is a rule of the grammar.

    Lark visits children first and from left to right, so a PREFIX or BASE line affects only the
    text that follows it.
    """

    def __init__(
        self,
        text: str,
        name: str,
        prefixes: Mapping[str, str],
        base: str | None,
        is_known: Callable[[Term], bool],
    ) -> None:
        super().__init__(visit_tokens=False)
        self.text = text
        self.name = name
        self.declared: dict[str, str] = {}
        self.borrowed: dict[str, str] = {}
        self.runs: dict[int, Span] = {}
        """The runs of facts that have not been met yet, by their offsets."""
        self._inherited = STANDARD_PREFIXES | dict(prefixes)
        self._base = base
        self._stated_base: str | None = None
        self._is_known = is_known
        self._last_start, self._last_line = 0, 1

    def document(self, *rules: ParsedRule | None) -> list[ParsedRule]:
        return [rule for rule in rules if rule is not None]

    def query(self, *parts: Any) -> ParsedRule:
        return self._rule(parts[-1], ())

    def prefix(self, name: Token, iri: Token) -> None:
        if name.index(":") != len(name) - 1:
            raise self._error(name, f"a prefix ends at its colon, but this is `{name}`")
        self.declared[name[:-1]] = self._absolute(iri)

    def base(self, iri: Token) -> None:
        self._base = self._stated_base = self._absolute(iri)

    def rule(self, body: tuple[Node, ...] | None, heads: tuple[Node, ...]) -> ParsedRule:
        return self._rule(body or (), heads)

    def fact(self, heads: tuple[Node, ...]) -> ParsedRule | FactRun:
        if span := self.runs.pop(heads[0].at, None):
            return TextRun(self.text, self.name, span, self._word_reader())
        return self._rule((), heads, hint="; is `->` missing?")

    def last_rule(self, body: tuple[Node, ...], heads: tuple[Node, ...]) -> ParsedRule:
        """Protégé ends a rule with no full stop. Any other such rule may have been cut short."""
        rule = self._rule(body, heads)
        has_bare_name = any(getattr(it, "as_predicate", None) for it in (*body, *heads))
        if not has_bare_name and not re.search(r"\)\s*\^", self.text[rule.source.start :]):
            cause = "syntax error: expected `,` or `.`, but found the end"
            raise Fault(cause, len(self.text.rstrip()))
        return rule

    def literals(self, *nodes: Node) -> tuple[Node, ...]:
        return nodes

    operands = literals

    def negation(self, word: Token, operand: Node) -> Node:
        return Negated(operand, _at(word))

    def group(self, parts: tuple[Node, ...]) -> Node:
        return Group(parts, parts[0].at)

    def binary(self, left: Node, operator: Token, right: Node) -> Node:
        return Applied(str(operator), (left, right), _at(operator))

    def unary(self, operator: Token, operand: Node) -> Node:
        return Applied(str(operator), (operand,), _at(operator))

    def among(self, sought: Node, word: Token, members: tuple[Node, ...] | None) -> Node:
        return Applied(" ".join(word.upper().split()), (sought, *(members or ())), _at(word))

    def membership(self, operand: Node, data_range: DataRange) -> Node:
        return Membership(operand, data_range, operand.at)

    def application(self, name: Token, operands: tuple[Node, ...] | None) -> Node:
        if name.type == "WORD":
            return Applied(str(name), operands or (), _at(name), self._unprefixed(name))
        return Applied(self._name(name), operands or (), _at(name))

    def aggregation(self, name: Token, terms: tuple[Node, ...], parts: tuple[Node, ...]) -> Node:
        return Aggregation(str(name), terms, parts, _at(name))

    def count(self, word: Token, minimum: Token, counted: Token, parts: tuple[Node, ...]) -> Node:
        if not minimum.isdigit() or not minimum.strip("0") or len(minimum) > 18:
            raise self._error(minimum, f"atLeast needs a positive integer, not {minimum}")
        return Counting(int(minimum), Variable(counted[1:]), parts, _at(word))

    def datatype(self, name: Term) -> DataRange:
        return Datatype(name)

    def restricted(self, base: DataRange, *facets: tuple[Term, Term] | None) -> DataRange:
        return Restricted(base, tuple(filter(None, facets)))

    def facet(self, name: Token | Term, value: Leaf) -> tuple[Term, Term]:
        if not isinstance(name, Token):
            return name, str(value.argument)
        facets = {symbol: facet for facet, symbol in FACET_SYMBOLS.items()}
        if name not in facets:
            raise self._error(name, f"`{name}` is no facet; list the values in braces instead")
        return facets[name], str(value.argument)

    def enumeration(self, *values: Leaf | None) -> DataRange:
        return DataOneOf(tuple(str(it.argument) for it in values if it))

    def complement(self, word: Token, operand: DataRange) -> DataRange:
        return DataNot(operand)

    def intersection(self, *operands: DataRange) -> DataRange:
        return DataAnd(operands)

    def union(self, *operands: DataRange) -> DataRange:
        return DataOr(operands)

    def variable(self, token: Token) -> Leaf:
        return Leaf(Variable(token[1:]), _at(token))

    def wildcard(self, token: Token) -> Leaf:
        return Leaf(Wildcard(""), _at(token))

    def constant(self, token: Token) -> Leaf:
        if token.type != "WORD":
            return Leaf(self._name(token), _at(token))
        if name := self._unprefixed(token):
            return Leaf(name, _at(token))
        remedy = f"write ?{token} for a variable, or give it a prefix: {PROTEGE_ADVICE}"
        raise self._error(token, f"syntax error: `{token}` is no term; {remedy}")

    def iri(self, token: Token) -> Term:
        if token.type == "IRI":
            return terms.iri(self._absolute(token))
        prefix, _, local = token.partition(":")
        namespace = self.declared.get(prefix, self._inherited.get(prefix))
        if namespace is None:
            raise self._error(token, f"the prefix `{prefix}:` is not declared; add a PREFIX line")
        if prefix not in self.declared:
            self.borrowed[prefix] = namespace
        return terms.iri(namespace + local.replace("\\", ""))

    def string(self, token: Token, language: Token | None = None) -> Leaf:
        tag = language[1:] if language else None
        return Leaf(terms.literal(self._unquoted(token), language=tag), _at(token))

    def typed(self, token: Token, datatype: Term) -> Leaf:
        return Leaf(terms.literal(self._unquoted(token), datatype), _at(token))

    def number(self, token: Token) -> Leaf:
        return Leaf(terms.literal(str(token), _number_type(token)), _at(token))

    def boolean(self, token: Token) -> Leaf:
        return Leaf(terms.literal(str(token), XSD.boolean), _at(token))

    def _rule(self, body: tuple[Node, ...], heads: tuple[Node, ...], hint: str = "") -> ParsedRule:
        nodes = (*body, *heads)
        require_shallow(nodes)
        lowering = Lowering(nodes, self._stated_base)
        start = min(it.at for it in descendants(nodes[:1]))
        self._last_line += self.text.count("\n", self._last_start, start)
        self._last_start = start
        source = RuleSource(self.name, self.text, start, lowering.offsets)
        return ParsedRule(
            *lowering.rule(body, heads, hint), f"{self.name}:{self._last_line}", source
        )

    def _word_reader(self) -> Callable[[str], Term]:
        """Reads the terms in a run of facts. Nearly all are names, which need no checks."""
        start_of = cache(lambda prefix: self.iri(Token("NAME", f"{prefix}:"))[:-1])

        def term_of(word: str) -> Term:
            if word[0] in "<_":
                return word
            if word[0] == '"':
                quoted, _, suffix = word.rpartition('"')
                text = self._unquoted(Token("STRING", quoted + '"'))
                if suffix.startswith("^^"):
                    return terms.literal(text, term_of(suffix[2:]))
                return terms.literal(text, language=suffix[1:])
            prefix, colon, local = word.partition(":")
            if colon:
                return f"{start_of(prefix)}{local}>"
            return terms.literal(word, XSD.boolean if word.isalpha() else _number_type(word))

        return term_of

    def _name(self, token: Token) -> Term:
        return str(token) if token.type == "BLANK" else self.iri(token)

    def _unprefixed(self, word: Token) -> Term | None:
        """The name that Protégé shows as this word, if the input has one."""
        namespace = self.declared.get("", self._inherited.get(""))
        if namespace is not None and self._is_known(terms.iri(namespace + word)):
            return self.iri(word.update("NAME", f":{word}"))
        return _PROTEGE_WORDS.get(word)

    def _unquoted(self, token: Token) -> str:
        quotes = 3 if token.startswith(('"""', "'''")) else 1
        self._check_escapes(token)
        return unescape(token[quotes:-quotes])

    def _absolute(self, token: Token) -> str:
        self._check_escapes(token)
        text = unescape(token[1:-1])
        if self._base is None or re.match(r"[A-Za-z][\w+.-]*:", text):
            return text
        return urljoin(self._base, text) + ("#" if text.endswith("#") else "")

    def _check_escapes(self, token: Token) -> None:
        if re.search(_BAD_ESCAPE, token.replace("\\\\", "")):
            raise self._error(token, f"bad escape in {token}; write a backslash as \\\\")

    def _error(self, token: Token, cause: str) -> Fault:
        return Fault(cause, _at(token))


def _at(token: Token) -> int:
    return token.start_pos or 0


def _number_type(number: str) -> Term:
    if "e" in number.lower():
        return XSD.double
    return XSD.decimal if "." in number else XSD.integer
