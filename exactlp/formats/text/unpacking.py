"""From a path to bytes, through gzip, bzip2 and xz."""

from __future__ import annotations

import io
import sys
from typing import IO

from exactlp.errors import InputError
from exactlp.formats.text.limits import MAX_BYTES

_CHUNK = 2**20  # bytes that are read between two checks of the size
_MAX_LAYERS = 3  # a download may gzip a gzipped file again; an archive may also contain itself


def load(path: str) -> bytes:
    """The unpacked content of a file, or of standard input for `-`."""
    data = _read_path(path)
    for _ in range(_MAX_LAYERS + 1):
        packer = _packer(data)
        if packer is None:
            return data
        data = _unpack(data, packer)
    raise InputError(f"compressed more than {_MAX_LAYERS} times over, which is the limit")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"larger than {MAX_BYTES >> 20} MiB when unpacked, which is the limit")


def _read_path(path: str) -> bytes:
    try:
        if path != "-":
            with open(path, "rb") as file:
                return _read_limited(file)
        if sys.stdin is None:
            raise InputError("it is closed")
        if hasattr(sys.stdin, "buffer"):
            return _read_limited(sys.stdin.buffer)
        return sys.stdin.read(MAX_BYTES).encode()
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a directory, not a file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _read_limited(stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        size += len(chunk)
        check_size(size)
        chunks.append(chunk)
    return b"".join(chunks)


def _packer(data: bytes) -> str | None:
    if data.startswith(b"\x1f\x8b"):
        return "gzip"
    if data.startswith(b"BZh") and data[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        return "bzip2"
    return "xz" if data.startswith(b"\xfd7zXZ\0") else None


def _unpack(data: bytes, packer: str) -> bytes:
    stream: io.BufferedIOBase
    corrupt: type[Exception] = OSError
    if packer == "gzip":
        import gzip
        import zlib

        stream, corrupt = gzip.GzipFile(fileobj=io.BytesIO(data)), zlib.error
    elif packer == "bzip2":
        import bz2

        stream = bz2.BZ2File(io.BytesIO(data))
    else:
        import lzma

        stream, corrupt = lzma.LZMAFile(io.BytesIO(data)), lzma.LZMAError  # noqa: SIM115
    try:
        with stream:
            return _read_limited(stream)
    except EOFError:
        raise InputError(f"the {packer} archive is truncated") from None
    except (OSError, corrupt) as error:
        raise InputError(f"the {packer} archive is corrupt ({error})") from None
