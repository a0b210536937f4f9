"""The keyword arguments that every solving call takes."""

from __future__ import annotations

from typing import Literal, TypedDict

from exactlp.formats.text.floats import FloatRule, Floats
from exactlp.model.options import Options


class Settings(TypedDict, total=False):
    inner: str | None
    threshold: Literal["adaptive", "theta"] | None
    no_floats: bool
    max_cases: int | None
    floats: FloatRule | None


def split_settings(method: str, settings: Settings) -> tuple[Options, Floats]:
    """The solver's options, and the rule for reading floats."""
    for name in settings:
        if name not in Settings.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
    no_floats = bool(settings.get("no_floats"))
    options = Options(
        method,
        settings.get("inner"),
        settings.get("threshold"),
        no_floats,
        settings.get("max_cases"),
    )
    return options, Floats(settings.get("floats"))
