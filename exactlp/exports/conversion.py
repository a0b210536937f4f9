"""A problem as a file for another solver. What a format cannot hold is refused."""

from __future__ import annotations

from exactlp.errors import InputError
from exactlp.exports.names import Lexicon
from exactlp.exports.smt2 import problem_lines
from exactlp.exports.statements import hypotheses_of
from exactlp.formats.detection import written_extension
from exactlp.formats.systems.program_writers import in_decimals, lp_lines, mps_lines
from exactlp.formats.text.wording import counted
from exactlp.formats.writers import checked_text, system_text
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.system import System

WRITTEN_FORMATS = ("lp", "mps", "ineq", "ine", "smt2")
_KEYWORDS = (
    "min|max|(?:min|max)(?:imi[sz]e|imum)|st|s\\.t\\.?|subject|such|to|that|bounds?|free|end|gen"
    "|generals?|int|integers?|bin|binary|binaries|semis?|sos|name|rows|columns|rhs|ranges?|endata"
    "|objsense|marker"
)
# A name that starts like `inf`, `nan` or an exponent passes for a number with some solvers.
# SoPlex ends a name at a point.
_LEXICONS = {
    "lp": Lexicon(
        r"(?i)(?!inf|nan|e[0-9e]|e$)[a-z_]", r"[A-Za-z0-9_]", rf"(?i)(?!(?:{_KEYWORDS})$).*"
    ),
    "mps": Lexicon(r"[^*$]", r"[!#-&(-~]", rf"(?i)(?!(?:{_KEYWORDS})$).*"),
}


def format_of(path: str, format: str | None) -> str:
    format = format or written_extension(path)
    if format not in WRITTEN_FORMATS:
        raise InputError(f"{path}: a problem is written as one of {', '.join(WRITTEN_FORMATS)}")
    return format


def problem_text(system: Matrix | System, format: str) -> tuple[str, list[str]]:
    """With notes on what had to be put another way."""
    if isinstance(system, Matrix):
        raise InputError("this is a matrix, and only a linear system can be written")
    if system.later_objectives and format != "smt2":
        raise InputError(f".{format} cannot hold several objectives; write .smt2")
    if system.formulas and system.formulas.definitions and format not in ("ineq", "smt2"):
        raise InputError(f".{format} cannot hold `or`, `!=`, abs, min or max; write .ineq or .smt2")
    if format in ("ine", "ineq"):
        return system_text(system, format), []
    notes: list[str] = []
    if format == "smt2":
        given = hypotheses_of(Answer(system, {"claim": ""}, {}))
        return checked_text(problem_lines(given, system.objectives), system, format), notes
    try:
        system = in_decimals(system, format == "lp", notes)
    except InputError as error:
        raise InputError(f".{format} cannot hold this: {error}") from None
    system, comments = _renamed(system, _LEXICONS[format])
    notes += [f"{counted(len(comments), 'name')} had to change, as its comments say"] * bool(
        comments
    )
    if format == "mps" and system.objective and system.objective.sense == "maximize":
        notes.append("GLPK reads no OBJSENSE, so for a maximum give it .lp")
    mark, lines = ("\\", lp_lines) if format == "lp" else ("*", mps_lines)
    return checked_text([*(f"{mark} {c}" for c in comments), *lines(system)], system, format), notes


def _renamed(system: System, lexicon: Lexicon) -> tuple[System, list[str]]:
    old = list(system.indices), list(system.numbers)
    variables, rows = map(lexicon.identifiers, old)
    renamed = System(
        (v._replace(name=name) for v, name in zip(system.variables, variables)),
        (row._replace(name=name) for row, name in zip(system.constraints, rows)),
        system.objective,
    )
    pairs = zip(old[0] + old[1], variables + rows)
    return renamed, [f"{new} stands for {name[:100]!a}" for name, new in pairs if new != name]
