"""The shapes of JSON values. Types match exactly: True is no integer, and a subclass could lie."""

from collections.abc import Collection, Iterable
from itertools import chain, filterfalse
from typing import Any, TypeVar

from .errors import CertificateError, LimitError, quote

MAX_COUNT = 2_000_000
MAX_DEPTH = 32
MAX_INTEGER_DIGITS = 600
LARGEST_INTEGER = 10**MAX_INTEGER_DIGITS - 1
TOO_DEEP = f"arrays and objects nest more than {MAX_DEPTH} deep"
TOO_LONG = f"a JSON integer has more than {MAX_INTEGER_DIGITS} digits"
WORDS = {dict: "an object", list: "a list", str: "a string", int: "an integer", bool: "a boolean"}

T = TypeVar("T")


def expect(value: Any, kind: type[T], what: str) -> T:
    if type(value) is not kind:
        raise CertificateError(f"{what} is not {WORDS[kind]}")
    return value


def are_all(values: Iterable[object], kind: type) -> bool:
    return {kind}.issuperset(map(type, values))


def mapping(value: object, what: str) -> dict[str, Any]:
    if type(value) is not dict:
        raise CertificateError(f"{what} is not {WORDS[dict]}")
    if not are_all(value, str):
        raise CertificateError(f"{what} has a key that is not a string")
    return value


def record(value: object, what: str, keys: Collection[str], *optional: str) -> dict[str, Any]:
    """Return an object that has all of `keys`, and beyond them only `optional` ones."""
    result = mapping(value, what)
    for key in filterfalse(result.__contains__, keys):
        raise CertificateError(f"{what} lacks {quote(key)}")
    for key in result if len(result) > len(keys) else ():
        if key not in keys and key not in optional:
            raise CertificateError(f"{what} has the unexpected key {quote(key)}")
    return result


def have_keys_among(values: list[Any], keys: Iterable[str]) -> bool:
    """Return whether all are objects with no other keys, faster than `record` would on each."""
    return (
        are_all(values, dict)
        and are_all(chain.from_iterable(values), str)
        and not set(chain.from_iterable(values)).difference(keys)
    )


def records(value: object, what: str, keys: Collection[str]) -> list[dict[str, Any]]:
    """Return a list of objects that have exactly these keys."""
    rows = expect(value, list, what)
    count(len(rows), what)
    if not have_keys_among(rows, keys) or set(map(len, rows)) != {len(keys)}:
        for k, row in enumerate(rows):  # to name the first at fault
            record(row, f"{what}[{k}]", keys)
    return rows


def choice(value: object, what: str, options: Collection[str]) -> str:
    if type(value) is not str or value not in options:
        raise CertificateError(f"{what} is not {' or '.join(map(repr, options))}")
    return value


def count(value: object, what: str) -> int:
    if type(value) is not int or value < 0:
        raise CertificateError(f"{what} is not a count")
    if value > MAX_COUNT:
        raise LimitError(f"more than {MAX_COUNT:,} {what}")
    return value


def names(value: object, what: str) -> list[str]:
    result, seen = expect(value, list, what), set()
    if are_all(result, str) and all(result) and len(set(result)) == len(result):
        return result
    for k, name in enumerate(result):
        if type(name) is not str or not name:
            raise CertificateError(f"{what}[{k}] has no name")
        if name in seen:
            raise CertificateError(f"{what} repeats the name {quote(name)}")
        seen.add(name)
    return result


def check_list(value: object, what: str, wanted: list[int] | list[str]) -> None:
    given = expect(value, list, what)
    for k, (item, right) in enumerate(zip(given, wanted)):
        if type(item) is not type(right) or item != right:
            shown = quote(right) if isinstance(right, str) else right
            raise CertificateError(f"{what}[{k}] should be {shown}")
    if len(given) != len(wanted):
        raise CertificateError(f"{what} has length {len(given)}, not {len(wanted)}")


def check_info(info: object) -> None:
    """Raise unless `info` is an object that a file could hold. A cycle counts as too deep."""
    level: list[Any] = [mapping(info, "info")]
    for _ in range(MAX_DEPTH - 1):
        below = {}  # by identity, or shared parts would take exponential time
        for parent in level:
            for item in parent if type(parent) is list else mapping(parent, "info").values():
                if type(item) is list or type(item) is dict:
                    below[id(item)] = item
                elif type(item) is int:
                    if abs(item) > LARGEST_INTEGER:
                        raise LimitError(TOO_LONG)
                elif not (item is None or type(item) is str or type(item) is bool):
                    raise CertificateError("info holds a float, or a value that is not JSON")
        if not below:
            return
        level = list(below.values())
    raise LimitError(TOO_DEEP)
