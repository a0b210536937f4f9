"""SBML, and cobra's JSON and MATLAB files, as cobra reads them."""

from __future__ import annotations

import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from exactlp.cone.matrix import Matrix
from exactlp.errors import InputError
from exactlp.formats.systems.metabolism import Decimals, flux_system, mass_matrix
from exactlp.formats.text.source import Source
from exactlp.linear.model import System

_KINDS = {
    "sbml": "an SBML model",
    "cobra-json": "a cobra model in JSON",
    "cobra-mat": "a binary MATLAB file",
}
_NOT_A_MODEL = "; if it holds a plain matrix, save that with writematrix"


def read(source: Source) -> Matrix | System:
    return read_model(source.text, source)


def read_model(content: str | bytes, source: Source) -> Matrix | System:
    kind, advice = _KINDS[source.format], _NOT_A_MODEL * (source.format == "cobra-mat")
    try:
        from cobra import io as readers
    except ImportError:
        raise InputError(
            f"this is {kind}, and a model needs exactlp's `cobra` extra{advice}"
        ) from None
    with _logged(source):
        try:
            model = _load(readers, content, source.format)
        except MemoryError:
            raise
        except Exception as error:  # cobra raises every kind
            cause = repr(error) if isinstance(error, KeyError) else str(error.__cause__ or error)
            cause = cause.strip().partition("\n")[0]
            raise InputError(
                f"this is {kind}, in which cobra finds no model ({cause}){advice}"
            ) from None
    if not model.reactions:
        raise InputError(f"this is {kind} with no reactions")
    if source.options.mass_consistency:
        matrix, note = mass_matrix(model, Decimals())
        source.notes.append(note)
        return matrix
    system = flux_system(model, Decimals())
    source.notes += filter(None, [system.note])
    return system._replace(note="")


def _load(readers: Any, content: str | bytes, format: str) -> Any:
    if isinstance(content, bytes):
        return readers.load_matlab_model(io.BytesIO(content))
    if format == "cobra-json":
        return readers.from_json(content)
    import libsbml

    # The text is decoded already. cobra goes on past an XML error, with half a model.
    content = re.sub(r"\A\s*<\?xml[^>]*\?>", "", content)
    document = libsbml.readSBMLFromString(content)
    for error in map(document.getError, range(document.getNumErrors())):
        if error.isXML() or error.isFatal():
            raise ValueError(f"line {max(error.getLine() - 1, 1)}: {error.getMessage()}")
    return readers.read_sbml_model(io.StringIO(content))


@contextmanager
def _logged(source: Source) -> Iterator[None]:
    """What cobra has to say, such as that it made up a bound, becomes a warning."""

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            source.warn(str(record.msg)[:30], f"cobra: {record.getMessage().strip()}", 0)

    logger, listener = logging.getLogger("cobra"), Listener(logging.WARNING)
    logger.addHandler(listener)
    try:
        with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
            yield
    finally:
        logger.removeHandler(listener)
