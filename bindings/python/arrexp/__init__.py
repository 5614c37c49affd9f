"""Evaluate JSON array expressions, and the other syntaxes of arrexp, against Python's values.

    >>> exp(["*", "$price", "$qty"], {"price": 2.5, "qty": 4})
    10
    >>> total = compile("$price * $qty", syntax="dala")
    >>> total({"price": 3, "qty": 2})
    6
"""
from typing import Any

from . import _native
from ._errors import (BuildError, DataError, Error, EvaluationError, ExpressionWarning, LimitError,
                      ParseError)
from ._program import Program
from ._rules import RuleSet

__all__ = ["BuildError", "DataError", "Error", "EvaluationError", "ExpressionWarning", "LimitError",
           "ParseError", "Program", "RuleSet", "compile", "compile_rules", "exp"]
__version__ = _native.VERSION

# Tracebacks and pickles then use the public names, which are permanent.
for _kind in Program, RuleSet, Error, *Error.__subclasses__():
    _kind.__module__ = __name__

compile = Program
compile_rules = RuleSet

_NO_DATA = object()


def exp(expression: object, data: object = _NO_DATA, **options: Any) -> Any:
    """Compiles an expression, with the options of compile(), and evaluates it once."""
    program = Program(expression, **options)
    return program() if data is _NO_DATA else program(data)
