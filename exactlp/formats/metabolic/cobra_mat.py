"""The COBRA Toolbox's model structure, in a MATLAB file.

It means [S E; C D] x <=> [b; d], by the letters of csense and dsense, within the bounds.
"""

from __future__ import annotations

import io
import re
import warnings
from math import inf
from typing import Any

from exactlp.errors import InputError
from exactlp.formats.metabolic.network import Doubles, Reaction, as_asked, pass_over
from exactlp.formats.systems.bounds import sides_between
from exactlp.formats.text.names import chosen_variable, claim_name, without_repeats
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.model.conditions import Constraint, Objective, Sides, Terms, Variable
from exactlp.model.matrix import Matrix
from exactlp.model.system import System
from exactlp.watch import read_item

READ = (
    "S mets rxns lb ub c b dxdt csense osense osenseStr A C d dsense ctrs "
    "E D evars evarlb evarub evarc vartype"
)
REFUSED_UNLESS_ZERO = {
    "F": "the quadratic part of the objective",
    "unconstrained": "RAVEN's list of boundary metabolites; run simplifyModel first",
}
# The Toolbox takes any field with one of these prefixes for an annotation.
_DESCRIPTIVE = re.compile(
    r"(?i:(?:met|rxn|gene|comp|protein|model|regulatory|Recon|ctrName|evarName).*|.*Bool)"
    r"|rev|rules|grRules|subSystems?|subSystemNames|description|id|name|version|date|notes?[0-9]*"
    r"|annotation|comments|citations|disabled|PleaseCite|confidenceScores|ecNumbers|eccodes|inchis"
    r"|charges|KEGGID|sex|gender|status|SetupInfo|IndividualParameters|Microbiota"
)
_NOT_A_MODEL = "if it holds a plain matrix, save that with writematrix"


def read_model(data: bytes, source: Source) -> Matrix | System:
    doubles = Doubles(source.floats)
    fields = _Fields(_structure(data, source), doubles, source)
    metabolites, names = fields.names("mets"), fields.names("rxns")
    extra = fields.names("evars", fields.size_of("E", 1) or fields.size_of("D", 1))
    metabolites, columns = _distinct(metabolites, source), _distinct(names + extra, source)
    names, extra = columns[: len(names)], columns[len(names) :]
    variables = fields.variables(names, "lb", "ub") + fields.variables(extra, "evarlb", "evarub")
    if fields.has("vartype"):
        variables = list(map(_of_type, variables, fields.letters("vartype", len(variables), "CIB")))
    stoichiometry = fields.matrix("S", len(metabolites), len(names))
    reactions = [
        Reaction(name, {}, terms)
        for name, terms in zip(names, fields.texts("rxnSBOTerms") + [""] * len(names))
    ]
    for metabolite, row in zip(metabolites, stoichiometry):
        for j, value in row.items():
            reactions[j].stoichiometry[metabolite] = value
    cost = fields.sparse("c", len(names)) | fields.sparse("evarc", len(extra), len(names))
    rows = _rows(fields, metabolites, stoichiometry, len(names), len(extra))
    objective = Objective("maximize" if fields.is_maximized() else "minimize", cost)
    return as_asked(System(variables, rows, objective), metabolites, reactions, doubles, source)


def _distinct(names: list[str], source: Source) -> list[str]:
    """The Toolbox goes by position, so a name may repeat. It then gets its position added."""
    distinct = without_repeats(names)
    for given, name in zip(names, distinct):
        if name != given:
            source.warn("name", f"{quoted(given)} repeats, and is called {quoted(name)}", 0)
    return distinct


def _rows(
    fields: _Fields, metabolites: list[str], stoichiometry: list[Terms], n: int, extra: int
) -> list[Constraint]:
    names, rows = list(metabolites), [dict(row) for row in stoichiometry]
    if fields.has("A"):  # the older way to couple reactions: further rows below S
        rows = fields.matrix("A", fields.size_of("A", 0), n)
        if rows[: len(metabolites)] != stoichiometry:
            raise InputError("the field A does not start with S, so the model has two meanings")
        names += (f"A{i + 1}" for i in range(len(metabolites), len(rows)))
    sides = fields.sides("dxdt" if fields.has("dxdt") else "b", "csense", len(rows))
    further = fields.matrix("E", len(rows), extra, n)
    if coupling := fields.names("ctrs", fields.size_of("C", 0) or fields.size_of("d", 0)):
        fields.need("d", "dsense")
    rows += fields.matrix("C", len(coupling), n)
    further += fields.matrix("D", len(coupling), extra, n)
    sides += fields.sides("d", "dsense", len(coupling))
    taken: set[str] = set()
    return [
        Constraint(claim_name(name, taken), terms | more, side)
        for name, terms, more, side in zip(names + coupling, rows, further, sides)
    ]


def _of_type(variable: Variable, letter: str) -> Variable:
    sides = variable.sides
    if letter == "B":
        lower, upper = (sides.get(r, sides.get("=", end)) for r, end in ((">=", 0), ("<=", 1)))
        sides = sides_between(max(lower, 0), min(upper, 1))
    return variable._replace(sides=sides, integer=letter != "C")


def _structure(data: bytes, source: Source) -> dict[str, Any]:
    try:
        from scipy.io import loadmat
    except ImportError:
        raise InputError(
            f"this is a binary MATLAB file, and a model in one needs exactlp's `cobra` extra; "
            f"{_NOT_A_MODEL}"
        ) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            saved = loadmat(io.BytesIO(data))
    except MemoryError:
        raise
    except Exception as error:  # SciPy raises every kind
        raise InputError(
            f"this is a binary MATLAB file that cannot be read ({error}); {_NOT_A_MODEL}"
        ) from None
    models = [
        name
        for name, value in saved.items()
        if "S" in (getattr(getattr(value, "dtype", None), "names", None) or ())
    ]
    if not models:
        raise InputError(f"this is a binary MATLAB file with no COBRA model in it; {_NOT_A_MODEL}")
    if (model := saved[models[chosen_variable(models, source)]]).size != 1:
        raise InputError(f"this is an array of {model.size} models; save one of them alone")
    return {name: model[name].flat[0] for name in model.dtype.names}


class _Fields:
    """An empty field counts as one that is not there."""

    def __init__(self, fields: dict[str, Any], doubles: Doubles, source: Source) -> None:
        self._fields = {name: value for name, value in fields.items() if 0 not in value.shape}
        self._doubles = doubles
        for name, value in self._fields.items():
            if name in REFUSED_UNLESS_ZERO:
                if any(self.matrix(name, self.size_of(name, 0), self.size_of(name, 1))):
                    what = REFUSED_UNLESS_ZERO[name]
                    raise InputError(f"the field {name} is not supported: it is {what}")
            elif name not in READ.split() and not _DESCRIPTIVE.fullmatch(name):
                pass_over(f"the field {quoted(name)}", _is_text(value), "use rmfield", source)
        self.need("S", "mets", "rxns")

    def has(self, name: str) -> bool:
        return name in self._fields

    def need(self, *names: str) -> None:
        for name in names:
            if not self.has(name):
                raise InputError(f"the model lacks the field {name}")

    def size_of(self, name: str, axis: int) -> int:
        """The rows or columns of a matrix; for `d`, which may lie on its side, its length."""
        shape = (*self._fields[name].shape, 1) if self.has(name) else (0, 0)
        return int(max(shape) if name == "d" and self.has(name) else shape[axis])

    def texts(self, name: str) -> list[str]:
        """Of a cell array, or of the lines of a character array."""
        return [_joined(cell).strip() for cell in self._dense(name).flat] if self.has(name) else []

    def names(self, name: str, count: int = 0) -> list[str]:
        """If there are none, so many are made up."""
        if self.has(name) and not _is_text(self._fields[name]):
            raise InputError(f"the field {name} is not a list of names")
        given = self.texts(name) or [""] * count
        return [text or f"{name[:-1]}{k}" for k, text in enumerate(given, 1)]

    def letters(self, name: str, count: int, choices: str) -> str:
        text = "".join(self.texts(name)).upper() if self.has(name) else choices[0] * count
        if len(text) != count:
            raise InputError(f"the field {name} has {len(text):,} letters, not {count:,}")
        if wrong := text.strip(choices):
            raise InputError(f"the field {name} has {wrong[0]!r}, not one of {', '.join(choices)}")
        return text

    def vector(self, name: str, count: int) -> list[Any]:
        if not self.has(name):
            return [0] * count
        values = self._numeric(name, self._dense(name))
        if values.size != count or max(values.shape) != count:
            raise InputError(f"the field {name} is {_shape(values)}, not {count:,} x 1")
        return _scalars(values.ravel())

    def sparse(self, name: str, count: int, first: int = 0) -> Terms:
        values = enumerate(self.vector(name, count), first)
        return {j: self._doubles.exact(value, f"the field {name}") for j, value in values if value}

    def matrix(self, name: str, m: int, n: int, first: int = 0) -> list[Terms]:
        """By rows, with its columns numbered from `first`."""
        from scipy.sparse import coo_array

        rows: list[Terms] = [{} for _ in range(m)]
        if self.has(name):
            if (given := self._numeric(name, self._fields[name])).shape != (m, n):
                raise InputError(f"the field {name} is {_shape(given)}, not {m:,} x {n:,}")
            stored, place = coo_array(given), f"the field {name}"
            for i, j, value in zip(stored.row.tolist(), stored.col.tolist(), _scalars(stored.data)):
                read_item()
                if value:
                    rows[i][first + j] = self._doubles.exact(value, place)
        return rows

    def variables(self, names: list[str], lower: str, upper: str) -> list[Variable]:
        if names:
            self.need(lower, upper)
        return [
            Variable(name, self._doubles.sides(low, high, f"a bound of {quoted(name)}"))
            for name, low, high in zip(names, *(self.vector(e, len(names)) for e in (lower, upper)))
        ]

    def sides(self, name: str, senses: str, count: int) -> list[Sides]:
        if self.has(name) and self._fields[name].shape == (count, 2) and not self.has(senses):
            ends = self._numeric(name, self._dense(name))  # RAVEN's lower and upper sides
            pairs = list(zip(_scalars(ends[:, 0]), _scalars(ends[:, 1])))
        else:
            pairs = [
                (-inf if letter == "L" else side, inf if letter == "G" else side)
                for side, letter in zip(
                    self.vector(name, count), self.letters(senses, count, "ELG")
                )
            ]
        return [self._doubles.sides(*pair, f"the field {name}") for pair in pairs]

    def is_maximized(self) -> bool:
        senses: set[bool | None] = set()
        if self.has("osenseStr"):
            senses.add({"max": True, "min": False}.get("".join(self.texts("osenseStr")).lower()))
        if self.has("osense"):
            senses.add({-1: True, 1: False}.get(self.vector("osense", 1)[0]))
        if None in senses:
            raise InputError("osenseStr is 'max' or 'min', and osense is -1 or 1")
        if len(senses) > 1:
            raise InputError("osense and osenseStr disagree; remove one with rmfield")
        return False not in senses

    def _dense(self, name: str) -> Any:
        value = self._fields[name]
        return value.toarray() if hasattr(value, "toarray") else value

    def _numeric(self, name: str, value: Any) -> Any:
        if value.dtype.kind not in "biuf":
            raise InputError(f"the field {name} does not hold real numbers")
        return value


def _scalars(values: Any) -> list[Any]:
    """A single means the decimal that it prints as, which a double of its bits would not."""
    if values.dtype.kind == "f" and values.dtype.itemsize < 8:
        return [float(str(value)) for value in values]
    return list(values.astype(int).tolist() if values.dtype.kind == "b" else values.tolist())


def _is_text(value: Any) -> bool:
    if value.dtype.kind == "O":
        return all(map(_is_text, value.flat))
    return bool(value.dtype.kind == "U" or not value.size)


def _joined(cell: Any) -> str:
    return "".join(map(_joined, cell.flat)) if cell.ndim else str(cell)


def _shape(value: Any) -> str:
    return " x ".join(f"{size:,}" for size in value.shape)
