"""Ways to ask for the checker's verdict."""

import pytest

from certificates import CertificateError, check

from .naive import is_true


def accepts(certificate):
    try:
        check(certificate)
    except CertificateError:
        return False
    return True


def assert_rejected(false, message):
    """Both checkers refuse it, and the shipped one says exactly this."""
    with pytest.raises(CertificateError) as caught:
        check(false)
    assert (caught.type, str(caught.value)) == (CertificateError, message), caught.value
    assert not is_true(false)
