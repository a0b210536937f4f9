"""Fuzz the certificate checker: `python -m fuzz.checker -max_total_time=60`. Needs atheris.

A find is an exception other than CertificateError, unprintable output, or a disagreement with
the naive checker.
"""

import json
import sys

import atheris

with atheris.instrument_imports(include=["certificates"]):
    from certificates import CertificateError, LimitError, check, loads

from tests.certificates.mutation import mutate
from tests.certificates.naive import is_true
from tests.certificates.samples import VALID, edit


def make_text(data):
    """Raw bytes, or a valid certificate with edits to its structure and then to its text."""
    source = atheris.FuzzedDataProvider(data)
    if source.ConsumeIntInRange(0, 7) == 0:
        return source.ConsumeBytes(len(data))
    certificate = edit(source.PickValueInList(list(VALID)))
    for _ in range(source.ConsumeIntInRange(0, 3)):
        mutate(certificate, source.PickValueInList)
    text = bytearray(json.dumps(certificate).encode())
    if source.ConsumeBool():
        start = source.ConsumeIntInRange(0, len(text))
        text[start : start + source.ConsumeIntInRange(0, 4)] = source.ConsumeBytes(len(data))
    return bytes(text)


def test_one(data):
    certificate = None
    try:
        certificate = loads(make_text(data))
        lines, accepted = check(certificate).split("\n"), True
    except LimitError:
        return
    except CertificateError as error:
        lines, accepted = [str(error)], False
    assert all(line.isprintable() for line in lines), lines
    assert accepted == is_true(certificate), certificate


if __name__ == "__main__":
    atheris.Setup(sys.argv, test_one)
    atheris.Fuzz()
