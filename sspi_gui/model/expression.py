"""Expressions such as ``1 + 2eps``. They are parsed here, and never evaluated as Python."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from sspi_gui.model.errors import InputError, quoted, unknown
from sspi_gui.model.formula import VARIABLE, Exact, Formula, Rational, divided
from sspi_gui.model.formula_text import EPSILON

# Names of parameters and indices, with their values.
Bindings = tuple[tuple[str, Rational], ...]

FUNCTIONS = {"min": min, "max": max}
NAME = r"[^\W\d]\w*"

_MAX_LENGTH = 1_000
_MAX_DEPTH = 40
# Limits on every intermediate result, so that no expression takes long.
_MAX_BITS = 4_000
_MAX_DEGREE = 40

_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|{NAME}|\S")
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN_SIGNS = str.maketrans("−–·×⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--**-0123456789")


class UnknownNameError(InputError):
    """An expression uses a name that is neither a parameter nor an index."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class Quantity(NamedTuple):
    """A number with the expression that gave it, and the values of the names that the expression uses."""

    value: Rational
    text: str
    bindings: Bindings

    @classmethod
    def of(cls, text: str, values: Mapping[str, Rational]) -> "Quantity":
        """Evaluates an expression, or raises InputError."""
        value = rational(text, values)
        return cls(value, text.strip(), tuple((name, values[name]) for name in names_in(text)))

    def in_terms_of(self, parameter: str | None) -> Exact:
        """The number as a formula in a parameter, for small values of it. Without one, it is its value."""
        values: dict[str, Exact] = dict(self.bindings)
        if parameter is None or parameter not in values:
            return self.value
        return evaluate(self.text, {**values, parameter: VARIABLE})

    @property
    def formula(self) -> Formula | None:
        """The number in terms of ε, for labels. None if it is constant, or if that formula needs a smaller ε."""
        with suppress(InputError, ZeroDivisionError):
            formula = self.in_terms_of(EPSILON)
            if isinstance(formula, Formula) and formula.at(dict(self.bindings)[EPSILON]) == self.value:
                return formula
        return None


class _Operation(NamedTuple):
    """An inner node of a parsed expression. A leaf is a number or a name.

    A chain such as ``a - b + c`` is one node, with an operator between each two operands.
    """

    operators: tuple[str, ...]
    operands: tuple[Any, ...]


def canonical_name(name: str) -> str:
    """A parameter's name as it is stored: ``ε`` and ``eps`` are one name."""
    name = name.strip()
    return EPSILON if name in ("ε", "ϵ") else name


def evaluate(text: str, values: Mapping[str, Exact]) -> Exact:
    """The exact value of an expression. Raises InputError with the cause if it has none.

    >>> evaluate("1 + 2ε", {"eps": Fraction(1, 10)}), evaluate("-2^2^3", {})
    (Fraction(6, 5), -256)
    """
    try:
        value: Exact = _value(_parsed(text), values)
    except ZeroDivisionError:
        raise InputError(f"{quoted(text.strip())} divides by zero.") from None
    except OverflowError:
        raise InputError(f"{quoted(text.strip())} is too large, or has too many digits, to work out.") from None
    return value


def rational(text: str, values: Mapping[str, Rational]) -> Rational:
    """The value of an expression in which every name is a fraction."""
    value = evaluate(text, values)
    assert not isinstance(value, Formula)
    return value.numerator if value.denominator == 1 else value


def whole(text: str, values: Mapping[str, Rational]) -> int:
    """The value of an expression that must be a whole number."""
    value = rational(text, values)
    if not isinstance(value, int):
        raise InputError(f"{quoted(text.strip())} must be a whole number, not {quoted(value)}.")
    return value


@lru_cache(maxsize=1024)
def names_in(text: str) -> tuple[str, ...]:
    """The parameters and indices that an expression uses."""
    return tuple(dict.fromkeys(_names(_parsed(text))))


def split_at_commas(text: str) -> list[str]:
    """The parts between the commas that are outside all brackets."""
    if "(" not in text:
        return text.split(",")
    parts = [""]
    depth = 0
    for piece in re.split(r"([(),])", text):
        depth += {"(": 1, ")": -1}.get(piece, 0)
        if piece == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def _names(tree: Any) -> Iterator[str]:
    if isinstance(tree, str):
        yield tree
    elif isinstance(tree, _Operation):
        for operand in tree.operands:
            yield from _names(operand)


def _value(tree: Any, values: Mapping[str, Exact]) -> Any:
    if isinstance(tree, str):
        if tree not in values:
            raise UnknownNameError(unknown("name", tree, values), tree)
        return values[tree]
    if not isinstance(tree, _Operation):
        return tree
    operands = [_value(operand, values) for operand in tree.operands]
    if tree.operators[0] in FUNCTIONS:
        return FUNCTIONS[tree.operators[0]](operands)
    result = operands[0]
    for operator, operand in zip(tree.operators, operands[1:], strict=True):
        result = _applied(operator, result, operand)
        _check_size(result)
    return result


def _applied(operator: str, left: Any, right: Any) -> Any:
    if operator == "+":
        return left + right
    if operator == "-":
        return left - right
    if operator == "*":
        return left * right
    if operator == "/":
        return divided(left, right)
    if isinstance(right, Formula) or right.denominator != 1:
        raise InputError("An exponent must be a whole number.")
    exponent = int(right)
    if left not in (0, 1, -1):
        _check_size(left, abs(exponent))
    return left**exponent if exponent >= 0 else divided(1, left**-exponent)


def _check_size(number: Exact, exponent: int = 1) -> None:
    """Raises OverflowError if this power of the number is over the limits."""
    if isinstance(number, Formula):
        if (max(len(number.numerator), len(number.denominator)) - 1) * exponent > _MAX_DEGREE:
            raise OverflowError
        for coefficient in number.numerator + number.denominator:
            _check_size(coefficient, exponent)
    elif max(number.numerator.bit_length(), number.denominator.bit_length()) * exponent > _MAX_BITS:
        raise OverflowError


@lru_cache(maxsize=1024)
def _parsed(text: str) -> Any:
    if not text.strip():
        raise InputError("A number is missing.")
    if len(text) > _MAX_LENGTH:
        raise InputError(f"{quoted(text)} is too long: an expression has at most {_MAX_LENGTH:,} characters.")
    return _Parser(text).expression()


class _Parser:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str) -> None:
        self._text = text.strip()
        plain = _SUPERSCRIPT.sub(r"^(\g<0>)", text).translate(_PLAIN_SIGNS).replace("**", "^")
        self._tokens = _TOKEN.findall(plain)[::-1]
        self._depth = 0

    def expression(self) -> Any:
        """The tree of the whole text."""
        tree = self._sum()
        if self._tokens:
            raise self._unexpected()
        return tree

    @property
    def _next(self) -> str:
        return str(self._tokens[-1]) if self._tokens else ""

    def _sum(self) -> Any:
        operators = []
        operands = [self._product()]
        while self._next in ("+", "-"):
            operators.append(self._tokens.pop())
            operands.append(self._product())
        return _Operation(tuple(operators), tuple(operands)) if operators else operands[0]

    def _product(self) -> Any:
        operators = []
        operands = [self._signed(after="")]
        while self._next in ("*", "/"):
            operators.append(self._tokens.pop())
            operands.append(self._signed(after=operators[-1]))
        return _Operation(tuple(operators), tuple(operands)) if operators else operands[0]

    def _signed(self, after: str) -> Any:
        """A factor with its signs and its exponent. ``after`` is the operator before it."""
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise InputError(f"{quoted(self._text)} is nested too deeply: the limit is {_MAX_DEPTH} levels.")
        if self._next in ("+", "-"):
            tree = _Operation((self._tokens.pop(),), (0, self._signed(after)))
        else:
            tree = self._power(after)
        self._depth -= 1
        return tree

    def _power(self, after: str) -> Any:
        is_number = bool(re.fullmatch(_NUMBER, self._next))
        base = self._atom()
        if self._next == "^":
            return _Operation((self._tokens.pop(),), (base, self._signed(after="^")))
        if is_number and (self._next == "(" or re.fullmatch(NAME, self._next)):
            if after in ("/", "^"):
                raise InputError(f"{quoted(self._text)} is ambiguous. Add brackets or a *, as in 1/(2eps) or 1/2*eps.")
            return _Operation(("*",), (base, self._signed(after="*")))
        return base

    def _atom(self) -> Any:
        token = self._next
        if not (token == "(" or re.fullmatch(f"{_NUMBER}|{NAME}", token)):
            raise self._unexpected()
        self._tokens.pop()
        if token == "(":
            tree = self._sum()
            self._expect(")")
            return tree
        if token.lower() in FUNCTIONS:
            return _Operation((token.lower(),), self._arguments())
        if re.fullmatch(_NUMBER, token):
            return self._number(token)
        if self._next == "(":
            raise InputError(f"{quoted(token)} is not a function: there are min and max. To multiply, write {token}*(.")
        return canonical_name(token)

    def _arguments(self) -> tuple[Any, ...]:
        self._expect("(")
        arguments = [self._sum()]
        while self._next == ",":
            self._tokens.pop()
            arguments.append(self._sum())
        self._expect(")")
        return tuple(arguments)

    def _number(self, token: str) -> Rational:
        _, _, exponent = token.lower().partition("e")
        if exponent and abs(int(exponent)) > _MAX_LENGTH:
            raise InputError(f"{quoted(token)} is too large, or has too many digits, to work out.")
        number = Fraction(Decimal(token))
        return number.numerator if number.denominator == 1 else number

    def _expect(self, token: str) -> None:
        if self._next != token:
            raise self._unexpected() if self._tokens else InputError(f"{quoted(self._text)} lacks a “{token}”.")
        self._tokens.pop()

    def _unexpected(self) -> InputError:
        cause = f"{quoted(self._next)} is out of place" if self._tokens else "it ends too soon"
        return InputError(f"{quoted(self._text)} is not a number or an expression: {cause}.")
