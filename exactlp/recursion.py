"""Recursion of any depth. A generator yields the generator that it calls, and is sent its value."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

_Value = TypeVar("_Value")
Call: TypeAlias = Generator[Any, Any, _Value]


def finish(call: Call[_Value]) -> _Value:
    stack: list[Call[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as stop:
            stack.pop()
            value = stop.value
    result: _Value = value
    return result
