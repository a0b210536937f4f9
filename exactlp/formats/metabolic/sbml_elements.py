"""SBML as a tree that holds only the elements and attributes which exactlp understands."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from exactlp.errors import InputError
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import quoted
from exactlp.watch import read_item

_UNITS = "substanceUnits timeUnits"
_OF_ANY = {"id", "name", "metaid", "sboTerm"}
# By element: its further attributes, and its children. Those of core and of fbc share no name.
UNDERSTOOD = {
    "sbml": ("level version required schemaLocation", "model"),
    "model": (
        f"{_UNITS} volumeUnits areaUnits lengthUnits extentUnits conversionFactor strict",
        "listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules "
        "listOfReactions listOfEvents listOfConstraints listOfFluxBounds listOfObjectives "
        "listOfUserDefinedConstraints",
    ),
    "listOfCompartments": ("", "compartment"),
    "compartment": ("spatialDimensions size volume units constant outside compartmentType", ""),
    "listOfSpecies": ("", "species"),
    "species": (
        "compartment initialAmount initialConcentration substanceUnits spatialSizeUnits units "
        "hasOnlySubstanceUnits boundaryCondition constant conversionFactor speciesType charge "
        "chemicalFormula",
        "",
    ),
    "listOfParameters": ("", "parameter"),
    "parameter": ("value units constant", ""),
    "listOfInitialAssignments": ("", "initialAssignment"),
    "initialAssignment": ("symbol", "math"),
    "listOfRules": ("", "assignmentRule rateRule"),
    "assignmentRule": ("variable", "math"),
    "rateRule": ("variable", "math"),
    "listOfConstraints": ("", ""),
    "listOfEvents": ("", "event"),
    "event": ("useValuesFromTriggerTime timeUnits", "listOfEventAssignments"),
    "listOfEventAssignments": ("", "eventAssignment"),
    "eventAssignment": ("variable", "math"),
    "listOfReactions": ("", "reaction"),
    "reaction": (
        "reversible fast compartment lowerFluxBound upperFluxBound",
        "listOfReactants listOfProducts kineticLaw",
    ),
    "listOfReactants": ("", "speciesReference"),
    "listOfProducts": ("", "speciesReference"),
    "speciesReference": ("species stoichiometry constant", "stoichiometryMath"),
    "stoichiometryMath": ("", "math"),
    "kineticLaw": (_UNITS, "math listOfParameters listOfLocalParameters"),
    "listOfLocalParameters": ("", "localParameter"),
    "localParameter": ("value units", ""),
    "listOfFluxBounds": ("", "fluxBound"),
    "fluxBound": ("reaction operation value", ""),
    "listOfObjectives": ("activeObjective", "objective"),
    "objective": ("type", "listOfFluxObjectives listOfFluxes"),
    "listOfFluxObjectives": ("", "fluxObjective"),
    "listOfFluxes": ("", "fluxObjective"),
    "fluxObjective": ("reaction reaction2 coefficient variableType", ""),
    "listOfUserDefinedConstraints": ("", "userDefinedConstraint"),
    "userDefinedConstraint": ("lowerBound upperBound", "listOfUserDefinedConstraintComponents"),
    "listOfUserDefinedConstraintComponents": ("", "userDefinedConstraintComponent"),
    "userDefinedConstraintComponent": ("coefficient variable variable2 variableType", ""),
}
# These say nothing of which fluxes are feasible, and are passed over with all that they hold.
DESCRIPTIVE = {
    "notes", "annotation", "listOfUnitDefinitions", "listOfFunctionDefinitions",
    "listOfCompartmentTypes", "listOfSpeciesTypes", "listOfModifiers", "listOfGeneProducts",
    "geneProductAssociation", "listOfKeyValuePairs", "trigger", "delay", "priority",
}  # fmt: skip
_DESCRIPTIVE_PACKAGE = re.compile(r"http://www\.sbml\.org/sbml/level3/\w+/(groups|layout|render)/")
_OWN_NAMESPACE = re.compile(
    r"|http://www\.sbml\.org/sbml/level(?:2(?:/\w+)?|3/\w+/(?:core|fbc/version[123]))"
    r"|http://www\.w3\.org/(?:1998/Math/MathML|2001/XMLSchema-instance)"
)
# Before the fbc package, some tools kept the problem in an annotation.
_NEVER_AN_ANNOTATION = ("fluxBalance", "listOfFluxBounds", "listOfObjectives")
_ATTRIBUTES = {tag: {*own.split(), *_OF_ANY} for tag, (own, _) in UNDERSTOOD.items()}
_CHILDREN = {"": {"sbml"}} | {tag: set(own.split()) for tag, (_, own) in UNDERSTOOD.items()}


class Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    children: list[Element]
    line: int
    text: list[str]  # of MathML alone: the parts that <sep/> divides

    def all(self, *path: str) -> Iterator[Element]:
        """The descendants along these tags. `*` is any."""
        for child in self.children:
            if path[0] in ("*", child.tag):
                yield from child.all(*path[1:]) if path[1:] else [child]

    def need(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"<{self.tag}> lacks its attribute {name}")
        return self.attributes[name]

    def flag(self, name: str, default: bool) -> bool:
        text = self.attributes.get(name, str(int(default)))
        if text not in ("true", "1", "false", "0"):
            raise InputError(f"{name} is true or false, not {quoted(text)}")
        return text in ("true", "1")


def document(source: Source) -> Element:
    """The element <sbml>."""
    return _Builder(source).build()


class _Builder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._parser = expat.ParserCreate("utf-8", " ")  # the text is decoded already
        self._open = [Element("", {}, [], 0, [])]
        self._skipped = self._in_math = 0  # how deep within such an element

    def build(self) -> Element:
        parser, text = self._parser, self._source.verbatim
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        body = text.lstrip("\ufeff \t\r\n")
        self._offset = text.count("\n", 0, len(text) - len(body))
        try:
            parser.Parse(body.encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = f"this SBML is not valid XML: {expat.ErrorString(error.code)}"
            raise self._source.error(cause, self._offset + error.lineno) from None
        return self._open[0].children[0]

    def _start(self, name: str, given: dict[str, str]) -> None:
        read_item()
        namespace, _, tag = name.rpartition(" ")
        if self._skipped and tag not in _NEVER_AN_ANNOTATION:
            self._skipped += 1
            return
        parent = self._open[-1]
        self._source.line = line = self._offset + self._parser.CurrentLineNumber
        if self._skipped:
            raise InputError(f"an annotation holds <{tag}>, which is not read; convert it to fbc")
        if self._in_math or (tag == "math" and tag in _CHILDREN[parent.tag]):
            self._in_math += 1
            self._parser.CharacterDataHandler = self._characters
            parent.text.extend([""] * (tag == "sep"))
        elif _DESCRIPTIVE_PACKAGE.match(namespace) or (parent.tag and tag in DESCRIPTIVE):
            self._skipped = 1
            return
        else:
            given = _understood(namespace, tag, given, parent)
        parent.children.append(element := Element(tag, given, [], line, [""]))
        self._open.append(element)

    def _end(self, name: str) -> None:
        if self._skipped:
            self._skipped -= 1
            return
        self._open.pop()
        self._in_math -= bool(self._in_math)
        if not self._in_math:
            self._parser.CharacterDataHandler = None

    def _characters(self, text: str) -> None:
        self._open[-1].text[-1] += text

    def _refuse_doctype(self, *declaration: object) -> None:
        raise InputError("this has a DOCTYPE, which SBML has no use for; remove it")


def _understood(namespace: str, tag: str, given: dict[str, str], parent: Element) -> dict[str, str]:
    """The attributes by their local names, if they and the element are known."""
    if not _OWN_NAMESPACE.fullmatch(namespace):
        raise InputError(
            f"<{tag}> belongs to {namespace}, which is not read; SBML levels 2 and 3 are, with fbc"
        )
    if tag not in _CHILDREN[parent.tag]:
        raise InputError(f"<{tag}> is not supported" + f" in <{parent.tag}>" * bool(parent.tag))
    attributes = {}
    for name, value in given.items():
        space, _, local = name.rpartition(" ")
        is_own = local == "required" or _OWN_NAMESPACE.fullmatch(space)
        if is_own and local in _ATTRIBUTES[tag]:
            attributes[local] = value.strip()
        elif not _DESCRIPTIVE_PACKAGE.match(space):
            raise InputError(f"the attribute {quoted(local)} of <{tag}> is not supported")
    return attributes
