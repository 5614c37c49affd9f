"""Named expressions that are evaluated together."""
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ._compiled import Compiled, Expression, Options, Source, blank
from ._errors import BuildError, Error, Fields, OnError, report


class RuleSet(Compiled):
    """A mapping of names to expressions, compiled to read each record once for all of them.

    With on_error, a rule that fails is passed to it as an Error, and left out of the answer.
    """

    @property
    def names(self) -> tuple[str, ...]:
        return self._names

    def __call__(self, *data: object, on_error: OnError = None) -> dict[str, Any]:
        """Each rule's value, by its name."""
        values = {}
        for name, value in zip(self._names, self._rules(*data)):
            if isinstance(value, Error):
                report(value, on_error)
            else:
                values[name] = value
        return values

    def matches(self, *data: object, on_error: OnError = None) -> list[str]:
        """The names of the truthy rules, in order. Those that cannot match are not run."""
        names = []
        for found in self._matches(*data):
            if isinstance(found, Error):
                report(found, on_error)
            else:
                names.append(self._names[found])
        return names

    def _read(self, expression: Expression, syntax: str) -> dict[str, Source]:
        if not isinstance(expression, Mapping):
            raise TypeError("the rules must be a mapping of names to expressions")
        return {name: read_rule(name, rule, syntax) for name, rule in expression.items()}

    def _build(self, source: Source | dict[str, Source], options: Options) -> list[Fields]:
        found = super()._build(source, options)
        if options.syntax == "dala" and isinstance(source, dict):
            for name, rule in source.items():
                require_one_formula(name, rule, options)
        return found


def read_rule(name: str, rule: Expression, syntax: str) -> Source:
    try:
        return Source.of(rule, syntax)
    except Error as error:
        error.rule = name
        raise


def require_one_formula(name: str, rule: Source, options: Options) -> None:
    """Refuses a Dala rule with several formulas, since all but the first would be ignored."""
    alone = blank(Compiled)
    alone._build(rule, replace(options, flags=0, constants=None))
    if alone._formula_count != 1:
        error = BuildError(f"a rule must be one formula, but this has {alone._formula_count}")
        error.rule = name
        raise error
