"""JSON checked against a msgspec schema, with messages that name the place and the cause."""

import json
import re
from decimal import Decimal
from typing import Any, TypeVar, get_args

import msgspec

from sspi_gui.model.errors import InputError, quoted, unknown

Schema = TypeVar("Schema", bound=msgspec.Struct)


def parse_json(text: str) -> Any:
    """Parses JSON with its decimals kept exact, or raises InputError.

    A key that stands twice is refused, since one of its values would be lost.
    """
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_checked_object)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}, column {error.colno}: not valid JSON. {error.msg}.") from error
    except RecursionError as error:
        raise InputError("The file is nested too deeply (the limit is about 1,000 levels).") from error
    except InputError:
        raise
    except (ValueError, ArithmeticError) as error:
        raise InputError("The file holds a number with too many digits.") from error


def check_format(data: Any, key: str, newest: int) -> None:
    """Raises InputError unless ``data`` is an object whose ``key`` is a version from 1 to ``newest``.

    Call it before other checks: a newer file may differ in every other way too.
    """
    if not isinstance(data, dict):
        raise InputError("The file must hold one JSON object, in { }.")
    version = data.get(key)
    if version is None:
        raise InputError(f'The key “{key}” is missing. Add "{key}": 1.')
    if isinstance(version, bool) or not isinstance(version, int | Decimal) or version < 1:
        raise InputError(f"“{key}” must be a number such as {newest}, not {quoted(version)}.")
    if version > newest:
        raise InputError(f"The file has format {version}, and this program reads up to format {newest}. Please update.")


def convert(data: Any, schema: type[Schema]) -> Schema:
    """Turns parsed JSON into an instance of the schema, or raises InputError with the place and the cause."""
    try:
        return msgspec.convert(data, schema)
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$")
        place = place.strip(".`")
        if unknown_field := re.fullmatch(r"Object contains unknown field `(.*)`", cause, re.DOTALL):
            cause = unknown("key", unknown_field[1], _keys_at(schema, place))
        elif missing := re.fullmatch(r"Object missing required field `(.*)`", cause):
            cause = f"The key {quoted(missing[1])} is missing."
        elif choice := re.fullmatch(r"Invalid enum value '(.*)'", cause):
            cause = f"{quoted(choice[1])} is not one of the allowed words."
        else:
            cause = cause.replace("`", "").replace("decimal.Decimal", "a decimal number") + "."
        raise InputError(f"At {place}: {cause}" if place else cause) from error


def pretty_json(data: dict[str, Any]) -> str:
    """The data as JSON with one line for each key, and for each object of a list, so that files compare well."""
    encoder = msgspec.json.Encoder(decimal_format="number")

    def line(value: Any) -> str:
        return msgspec.json.format(encoder.encode(value), indent=0).decode()

    entries = []
    for key, value in data.items():
        is_list_of_objects = isinstance(value, list | tuple) and value and isinstance(value[0], dict | msgspec.Struct)
        if is_list_of_objects:
            rows = ",\n    ".join(map(line, value))
            body = f"[\n    {rows}\n  ]"
        else:
            body = line(value)
        entries.append(f"  {line(key)}: {body}")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _checked_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"The key {quoted(key)} stands twice in one object.")
        if isinstance(value, str) and not value.isascii() and re.search("[\ud800-\udfff]", value):
            raise InputError(f"The text of {quoted(key)} holds half of a Unicode character.")
        result[key] = value
    return result


def _keys_at(schema: Any, place: str) -> tuple[str, ...]:
    for key in re.findall(r"[a-z_]+", place):
        inner = next(field.type for field in msgspec.structs.fields(schema) if field.name == key)
        schema = next(iter(get_args(inner)), inner)
    return tuple(schema.__struct_encode_fields__)
