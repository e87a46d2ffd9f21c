"""The parser of rule text, the Datalog-like syntax that docs/rules.md describes.

The grammar is in `rules.lark`. Import this package only where there is text to parse, because it
loads the lark library.

- `parse_rules` parses a document of rules and facts. Many facts can come as a `FactRun`.
- `parse_query` parses a query, which is the body of a rule. Both give `ParsedRule`s.
"""

from worl_rdf.syntax.rule_text.parser import ParsedRule, parse_query, parse_rules

__all__ = ["ParsedRule", "parse_query", "parse_rules"]
