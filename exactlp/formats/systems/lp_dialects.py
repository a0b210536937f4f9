"""An LP file by its writer's rules. A word such as `a-b` or `2x` may be one name, or not."""

from __future__ import annotations

import re
from collections import Counter

from exactlp.formats.systems.cplex_lp import parse
from exactlp.formats.systems.cplex_lp_tokens import TOKEN, is_name, is_number, sections
from exactlp.formats.systems.dialects import dialect_of, tell_dialect
from exactlp.formats.systems.functions import is_function_call
from exactlp.formats.text.number import check_hexadecimals
from exactlp.formats.text.source import Ambiguous, PlacedError, Source
from exactlp.formats.text.wording import quoted
from exactlp.model.system import System

_SPACED = ("gurobi", "pulp", "pyomo", "highs")
_GLUED = r"(?<![^\s:])(?:[0-9.]++(?![eE][-+]?[0-9])[^\W\d]|[^\W\d][^\s-]*+-\w)"


def read(source: Source) -> System:
    dialect = dialect_of(source)
    if dialect in _SPACED:
        return _by_spaces_or_else(source, dialect)
    tell_dialect(dialect, source)
    return parse(source, sections(source), dialect) if dialect else _by_grammar(source)


def _by_spaces(source: Source, dialect: str) -> System:
    from exactlp.formats.systems.spaced_lp import spaced_sections

    tell_dialect(dialect, source)
    return parse(source, spaced_sections(source, dialect), dialect)


def _by_spaces_or_else(source: Source, dialect: str) -> System:
    """The writer's first lines outlive a person's edits, which follow the grammar."""
    if source.options.dialect:
        return _by_spaces(source, dialect)
    spaced, fork = source.attempt(lambda fork: _by_spaces(fork, dialect))
    if isinstance(spaced, Ambiguous):
        raise spaced
    if isinstance(spaced, PlacedError):
        edited, fork = source.attempt(lambda fork: _by_grammar(fork, is_spaced_too=True))
        if isinstance(edited, PlacedError):
            raise edited if edited.line >= spaced.line else spaced
        source.adopt(fork)
        return edited
    if word := _made_of_other_names(spaced):
        other, _ = source.attempt(lambda fork: parse(fork, sections(fork), "cplex"))
        if isinstance(other, System):
            raise _one_name_or_not(word, dialect, source)
    source.adopt(fork)
    return spaced


def _by_grammar(source: Source, is_spaced_too: bool = False) -> System:
    system = parse(source, sections(source), None)
    names = dict.fromkeys(variable.name for variable in system.variables)
    check_hexadecimals(source.numbers, names)
    for name in names:
        call = None if name.isidentifier() else re.fullmatch(r"(\w+)[(\[](.*)[)\]]", name)
        is_call = call and call[2].split(",")[0] in names and is_function_call(call[1], call[2])
        if is_call or name.partition("/")[2].isdigit():
            raise source.ambiguous(
                f"{quoted(name)} is one name in this format, which has no "
                f"{'functions' if is_call else 'division'}; if that is meant, pass --dialect cplex",
                source.line_at(source.text.find(name)),
            )
    if word := _never_apart(source.text):
        spaced, _ = source.attempt(lambda fork: _by_spaces(fork, "gurobi"))
        if is_spaced_too or isinstance(spaced, System | Ambiguous):
            raise _one_name_or_not(word, "gurobi", source)
    return system


def _stems(word: str) -> list[str]:
    """The variables that the grammar finds in a word, unless it finds just that word."""
    tokens = TOKEN.findall(word)
    return [token for token in tokens if is_name(token)] if len(tokens) > 1 else []


def _made_of_other_names(system: System) -> str | None:
    names = dict.fromkeys(variable.name for variable in system.variables)
    odd = (name for name in names if not name.isidentifier())
    return next((n for n in odd if (stems := _stems(n)) and all(s in names for s in stems)), None)


def _never_apart(text: str) -> str | None:
    """A word that is used as a name would be, while its parts are not."""
    if not re.search(_GLUED, text):
        return None
    words = Counter(re.sub(r"\\.*|(?<!\S)[^\s:]+:|(?i:semi-continuous)", " ", text).split())
    glued = {word: stems for word in words if re.match(_GLUED, word) and (stems := _stems(word))}
    if any("+" in word[1:] and _stems(word) for word in words):
        return None  # signs are written without spaces here
    apart = {stem for word in words.keys() - glued.keys() for stem in _stems(word) or [word]}
    numbered = [word for word in glued if is_number(word)]
    if numbered and all(words[word] > 1 and apart.isdisjoint(glued[word]) for word in numbered):
        return numbered[0]
    apart.update(stem for word in numbered for stem in glued.pop(word))
    for word, stems in glued.items():
        if apart.isdisjoint(stems) or (words[word] > 1 and not apart.issuperset(stems)):
            return word
    return None


def _one_name_or_not(word: str, dialect: str, source: Source) -> PlacedError:
    return source.ambiguous(
        f"{quoted(word)} could be one name, or {quoted(' '.join(TOKEN.findall(word)))}; pass "
        f"--dialect {dialect} for the name, or --dialect cplex",
        source.line_at(max(source.text.find(word), 0)),
    )
