"""Which of a script's commands count at each `check-sat`, given its `push` and `pop`."""

from __future__ import annotations

from collections.abc import Iterator

from exactlp.errors import InputError
from exactlp.formats.systems.smt_syntax import Group, Word, commands
from exactlp.formats.text.source import Source
from exactlp.formats.text.wording import counted, quoted

_IGNORED = ("set-logic", "set-info", "echo", "eval", "display")
_SIZES = {
    **dict.fromkeys(("assert", "minimize", "maximize", "check-sat-assuming"), 1),
    "declare-const": 2,
    "declare-fun": 3,
    "define-const": 3,
    "define-fun": 4,
    "define-sort": 3,
    "check-sat": 0,
}
_GLOBAL = (":global-declarations", ":global-decls")
_MOST_COMMANDS = 2_000_000  # over all questions, each of which has its own copy


def questions(source: Source) -> Iterator[tuple[list[Group], str]]:
    """The commands of each, with its `check-sat` last, and z3's `opt.priority` there."""
    live: list[tuple[int, Group]] = []  # each with the depth of `push` at which it came
    options: dict[str, str] = {}
    depth = total = 0
    unasked: Group | None = None  # the first command since the last question
    for command in commands(source):
        source.line, name, arguments = command.line, command.head, command.items[1:]
        words = [item.text for item in arguments if isinstance(item, Word)]
        if name == "exit":
            break
        if name == "set-option":
            options |= {words[0].lower(): words[1]} if len(words) == 2 else {}
        elif name in ("push", "pop"):
            count = "".join(words) if arguments else "1"
            if len(arguments) > 1 or not (count.isascii() and count.isdigit() and len(count) < 10):
                raise InputError(f"{quoted(name)} takes a number of levels")
            if (depth := depth + int(count) * (1 if name == "push" else -1)) < 0:
                raise InputError("`pop` takes more levels than were pushed")
            live = live if name == "push" else [item for item in live if item[0] <= depth]
        elif name in _IGNORED or name.startswith("get-"):
            continue
        elif name not in _SIZES:
            raise InputError(f"the command {quoted(name)} is not supported")
        elif len(arguments) != _SIZES[name]:
            raise InputError(f"{quoted(name)} takes {counted(_SIZES[name], 'argument')}")
        elif name.startswith("check-sat"):
            if (total := total + len(live) + 1) > _MOST_COMMANDS + len(live):
                raise InputError(f"its questions have over {_MOST_COMMANDS:,} commands in all")
            yield [*(own for _, own in live), command], options.get(":opt.priority", "lex")
            unasked = None
        else:
            is_global = name.startswith("de") and "true" in map(options.get, _GLOBAL)
            live.append((0 if is_global else depth, command))
            unasked = unasked or command
    if not total:
        yield [own for _, own in live], options.get(":opt.priority", "lex")
    elif unasked:
        cause = f"{quoted(unasked.head)} would be left out, as no `check-sat` follows it"
        raise source.error(cause, unasked.line)
