"""Solve one file, and tell a person the answer."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

from exactlp.commands.extras import Extras, check_pictures
from exactlp.commands.output import DEFAULT_NAME, check_destination, deliver, say
from exactlp.commands.progress import live
from exactlp.commands.status import ANSWERED, explain
from exactlp.commands.supervision import set_alarm, winding_up
from exactlp.errors import InputError, LimitReached
from exactlp.explain.describe import is_cut
from exactlp.explain.notation import Plain
from exactlp.formats.reading import MODEL_FORMATS, Reading, ReadOptions, read_problem
from exactlp.formats.summary import summarise
from exactlp.formats.text.wording import counted
from exactlp.library.request import PartlyAnswered, answer, as_requested, new_watch
from exactlp.library.writing import certificate_pieces
from exactlp.model.answer import Answer
from exactlp.model.matrix import Matrix
from exactlp.model.options import Request
from exactlp.model.system import System
from exactlp.questions.asking import described
from exactlp.sealing import CHECKING
from exactlp.watch import Watch, latest_search


class Destinations(NamedTuple):
    certificate: str | None
    trace: str | None = None
    plot: str | None = None
    reduced: str | None = None


def solve_one(
    path: str,
    options: ReadOptions,
    request: Request,
    wanted: Destinations,
    solver: Callable[[Matrix | System, Request, Watch], Answer] = answer,
) -> int:
    inputs = [path, str(options.names) if options.names else None]
    output = certificate_path(wanted.certificate, inputs)
    paths = [given for given in (output, *wanted[1:]) if given is not None]
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("the certificate, --trace, --plot and --reduced need different paths")
    if wanted.reduced is not None:
        check_destination(wanted.reduced, inputs)
    aside = "-" in wanted  # standard output then holds data alone
    watch = new_watch(request.time_limit)
    check_pictures(wanted.trace, wanted.plot, inputs)
    set_alarm(request.time_limit)
    with live(lambda: ("reading", 0, None)):
        reading = read_problem(path, options, takes_several=wanted[1:] == (None,) * 3 and not aside)
    announce(path, reading, aside)
    outputs = numbered_paths(output, len(reading.each))
    for own in outputs if reading.others else ():
        check_destination(own, inputs, chosen_by_user=wanted.certificate is not None)
    status = ANSWERED
    for k, (one, own) in enumerate(zip(reading.each, outputs), 1):
        if reading.others:
            say("", f"question {k}: {summarise(one)}")
            watch = new_watch(request.time_limit)
            set_alarm(request.time_limit)
        try:
            _solve(path, one, request, wanted._replace(certificate=own), watch, solver)
        except (InputError, LimitReached) as error:
            if not reading.others:
                raise
            failure, message = explain(error)  # the other questions still get their answers
            say(f"exactlp: question {k}: {message}", error=True)
            status = max(status, failure)
    return status


def numbered_paths(path: str, count: int) -> list[str]:
    """For the certificates of a script's questions. A device such as /dev/null takes them all."""
    if count == 1 or (os.path.exists(path) and not os.path.isfile(path)):
        return [path] * count
    stem, end = os.path.splitext(path)
    return [f"{stem}.{k}{end}" for k in range(1, count + 1)]


def _solve(
    path: str,
    reading: Reading,
    request: Request,
    wanted: Destinations,
    watch: Watch,
    solver: Callable[[Matrix | System, Request, Watch], Answer],
) -> None:
    output, aside = wanted.certificate or DEFAULT_NAME, "-" in wanted
    extras = Extras(path, reading, wanted.reduced, wanted.plot)
    request = extras.request(request)
    problem = requested(path, reading, request)
    recorder = None
    if wanted.trace is not None or (wanted.plot is not None and extras.kept is None):
        from exactlp.commands.trace import Recorder

        plot = wanted.plot if extras.kept is None else None
        watch.listener = recorder = Recorder(wanted.trace, plot)
    has_cases = isinstance(problem, System) and problem.formulas is not None
    try:
        with live(lambda: _status(problem, watch)), winding_up(watch, has_cases) as interrupts:
            checked = solver(problem, request, watch)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except LimitReached as limit:
        set_alarm(None)
        if isinstance(limit, PartlyAnswered):
            with live(lambda: ("checking what was found in time", 0, None)):
                checked = limit.answer()
            report(checked, output, aside, [])
        if interrupts:
            raise KeyboardInterrupt from None
        raise
    set_alarm(None)
    say(*(f"warning: {text}" for text in warnings_of(checked)), error=True)
    report(
        checked,
        output,
        aside,
        _of_a_model(checked, reading) + _remarks(checked, problem, watch),
    )
    if recorder is not None:
        recorder.write()
    extras.write(checked, aside)


def certificate_path(chosen: str | None, inputs: list[str | None]) -> str:
    path = DEFAULT_NAME if chosen is None else chosen
    check_destination(path, inputs, chosen_by_user=chosen is not None)
    return path


def announce(path: str, reading: Reading, aside: bool, is_the_product: bool = False) -> None:
    name = "standard input" if path == "-" else path
    notes = (f"  {note}" for note in reading.notes)
    say(f"read {name}: {summarise(reading)}", *notes, error=aside, is_the_product=is_the_product)
    say(*(f"warning: {warning}" for warning in reading.warnings), error=True)


def requested(path: str, reading: Reading, request: Request) -> Matrix | System:
    try:
        return as_requested(reading.problem, request)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def warnings_of(checked: Answer) -> list[str]:
    return list(filter(None, [checked.info.get("warning")]))


def report(checked: Answer, output: str, aside: bool, remarks: list[str]) -> None:
    """The answer is shown even if it cannot be saved."""
    lines = described(checked)
    say(*lines, *remarks, error=aside)
    deliver(output, *certificate_pieces(checked.certificate))
    if output != "-":
        say(f"certificate: {output} (checked)", error=aside)
        if is_cut(checked, lines):
            say(f"the whole answer: exactlp show {output}", error=aside)


def _of_a_model(checked: Answer, reading: Reading) -> list[str]:
    """The list that a biologist came for, whole."""
    if reading.format in MODEL_FORMATS and checked.claim == "pinned":
        title, names = (
            "blocked reactions",
            [n for n, v in checked.values("pinned").items() if not v],
        )
    elif reading.format in MODEL_FORMATS and checked.claim == "max-support":
        title, columns = (
            "metabolites that cannot have a positive mass",
            checked.matrix.columns_named(),
        )
        names = [columns[j] for j in checked.parts["image_support"]]
    else:
        return []
    return [f"{title} ({len(names):,}): {', '.join(names) or 'none'}"]


def _remarks(checked: Answer, problem: Matrix | System, watch: Watch) -> list[str]:
    parts, info, lines = checked.parts, checked.info, []
    if isinstance(problem, System) and "conflict" in parts:
        used = set(parts["conflict"])
        defaults = [
            f"{v.name} >= 0"
            for v in problem.variables
            if v.default_lower and f"{v.name} >= 0" in used
        ]
        if defaults:
            lines.append(f"note: the format's default bound takes part: {Plain().names(defaults)}")
        if info.get("irreducible") and "points" not in parts and not checked.origin:
            lines.append(
                "the conflict is irreducible by the solver's word; --irreducible proves it"
            )
    work = f"{counted(info['rescalings'], 'rescaling')}, {counted(info['steps'], 'step')}"
    lines.append(f"method: {info['method']} ({work}, {watch.elapsed():.2f} s)")
    if "threshold" in info:
        inner = f"inner method: {info['inner']}; " if "inner" in info else ""
        lines.append(
            f"  {inner}columns removed: {info['removed_by_threshold']:,} by the threshold "
            f"({info['threshold']}), {info['removed_by_shortcut']:,} by exact shortcuts"
        )
    return lines


def _status(problem: Matrix | System, watch: Watch) -> tuple[str, int, int | None]:
    if watch.progress:
        what, done, total = watch.progress
        is_checking = watch.stage == CHECKING
        return f"{done:,}/{total:,} {what}{f' ({CHECKING})' * is_checking}", done, total
    if latest_search:
        return latest_search[0] + f" ({CHECKING})" * (watch.stage == CHECKING), 0, None
    method = watch.method
    work = f"{watch.rescalings} rescalings, {watch.steps + watch.pivots} steps"
    if watch.stage:
        work += f" ({watch.stage})"
    if not isinstance(problem, Matrix):
        return f"{method}: {work}", 0, None
    total = len(problem.columns)
    return f"{method}: {watch.settled}/{total} columns settled, {work}", watch.settled, total
