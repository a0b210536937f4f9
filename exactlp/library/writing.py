"""Write a file whole or not at all."""

from __future__ import annotations

import errno
import json
import os
import stat
from collections.abc import Sequence
from contextlib import suppress

from exactlp.model.answer import Json


def certificate_pieces(certificate: Json) -> list[bytes]:
    """JSON in ASCII, with one top-level key a line and the bulky problem last.

    It comes in pieces, as a whole copy of the text can be the most memory that a run needs.
    """
    encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
    pieces: list[bytes] = []
    for key in sorted(certificate, key=lambda key: key == "problem"):
        start = ",\n " if pieces else "{"
        pieces += f"{start}{encode(key)}: ".encode(), encode(certificate[key]).encode()
    return [*pieces, b"}\n"]


def write_atomically(path: str | os.PathLike[str], *data: bytes) -> None:
    """A failure or a kill leaves what was there before. A device or pipe is simply written to."""
    mode = None
    with suppress(FileNotFoundError):
        mode = os.stat(path).st_mode
    if mode is not None and not stat.S_ISREG(mode):
        with open(path, "wb") as stream:
            stream.writelines(data)
        return
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    temporary = os.path.join(folder, f".exactlp-{os.urandom(6).hex()}.tmp")
    try:
        if not _write_unnamed(folder, temporary, data):
            _fill(os.open(temporary, _CREATE, 0o666), data, close=True)
        if mode is not None:
            os.chmod(temporary, stat.S_IMODE(mode))
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


_CREATE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


def _write_unnamed(folder: str, name: str, data: Sequence[bytes]) -> bool:
    """On Linux the file gets a name only when it is complete, so even SIGKILL leaves no litter."""
    if not hasattr(os, "O_TMPFILE"):
        return False
    try:
        with open(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb") as stream:
            _fill(stream.fileno(), data, close=False)
            # With a directory descriptor, which an absolute path ignores, Python follows the link.
            os.link(f"/proc/self/fd/{stream.fileno()}", name, src_dir_fd=stream.fileno())
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        return False
    return True


def _fill(descriptor: int, data: Sequence[bytes], close: bool) -> None:
    with open(descriptor, "wb", closefd=close) as stream:
        stream.writelines(data)
        stream.flush()
        os.fsync(descriptor)
