"""Points, rays and lines as input. Their hull is the shadow of a system in their weights."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from exactlp.model.conditions import Terms

Kind: TypeAlias = Literal["point", "ray", "line"]


class Generator(NamedTuple):
    name: str
    kind: Kind
    entries: Terms


class Hull(NamedTuple):
    """With no point, it is the cone from the origin."""

    coordinates: Sequence[str]
    generators: Sequence[Generator]
