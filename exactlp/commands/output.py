"""Where words and files go."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

import certificates
from exactlp.errors import InputError
from exactlp.explain.notation import printable
from exactlp.library.writing import write_atomically

DEFAULT_NAME = "solution.json"
_SIGNATURE = b'{"format": "exactlp-certificate"'


def say(*lines: str, error: bool = False, is_the_product: bool = False) -> None:
    """Print text as text. With nobody left to read it, the work and its status still stand.

    Where the words are all that a command makes, a failure to store them is an error.
    """
    stream = sys.stderr if error else sys.stdout
    if stream is None:
        return
    text = "".join(f"{printable(line)}\n" for line in lines)
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError as failure:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if is_the_product and not error and not isinstance(failure, BrokenPipeError):
            raise InputError(f"standard output: cannot be written: {failure.strerror}") from None


def check_destination(path: str, inputs: Iterable[str | None], chosen_by_user: bool = True) -> None:
    """Refuse, before any work is done, a path that cannot or should not be written."""
    if path == "-":
        return
    folder = os.path.dirname(os.path.realpath(path))
    if not os.path.basename(path) or os.path.isdir(path):
        raise InputError(f"{path}: this is a folder, not a file name")
    if not os.path.isdir(folder):
        raise InputError(f"{path}: its folder does not exist")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    if os.path.exists(path):
        if any(_is_same_file(path, given) for given in inputs if given):
            raise InputError(f"{path}: this is an input, and will not be overwritten")
        if not chosen_by_user and not _is_replaceable(path):
            raise InputError(f"{path} exists and is not a certificate; move it, or use -o PATH")
        if not os.access(path, os.W_OK):
            raise InputError(f"{path}: the file is not writable")
    probe = os.path.join(folder, f".exactlp-{os.getpid()}-{os.urandom(4).hex()}.tmp")
    try:
        os.close(os.open(probe, os.O_WRONLY | os.O_CREAT | os.O_EXCL))
        os.unlink(probe)
    except OSError as error:
        raise InputError(f"{path}: its folder is not writable ({error.strerror})") from None


def deliver(path: str, *data: bytes) -> None:
    """Write a file whole or not at all; `-` is standard output."""
    try:
        if path != "-":
            write_atomically(path, *data)
        elif sys.stdout is None:
            raise InputError("standard output is closed")
        else:
            sys.stdout.buffer.writelines(data)
            sys.stdout.buffer.flush()
    except OSError as error:
        place = "standard output" if path == "-" else path
        raise InputError(f"{place}: cannot be written: {error.strerror}") from None


def _is_same_file(path: str, given: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(0) if given == "-" else os.stat(given))
    except OSError:
        return False


def _is_replaceable(path: str) -> bool:
    with open(path, "rb") as stream:
        if stream.read(len(_SIGNATURE)) in (b"", _SIGNATURE):
            return True
    try:
        return bool(certificates.load(path).get("format") == "exactlp-certificate")
    except certificates.CertificateError:
        return False
