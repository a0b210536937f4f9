"""The checker of exactlp's certificates, as docs/reference/certificates.md defines them.

It needs only the standard library. `envelope.check` is the place to start reading.
"""

from .envelope import check
from .errors import CertificateError, LimitError
from .reading import load, loads

__all__ = ["CertificateError", "LimitError", "check", "load", "loads"]
