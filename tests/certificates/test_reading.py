import json

import pytest

from certificates import CertificateError, load, loads

from .samples import VALID


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not JSON"),
        ("{} {}", "not JSON"),
        ('{"a": "' + "[" * 99, "not JSON"),
        ("\ufeff\ufeff{}", "not JSON"),
        ("{}".encode("utf-16-le"), "not JSON"),
        ("[]", "not an object"),
        ('{"info": {"a": 1, "\\u0061": 1}}', "the key 'a' is repeated"),
        *((f'{{"a": {x}}}', "JSON float") for x in ["1.0", "1e3", "NaN", "Infinity", "-Infinity"]),
        (b'{"a": "\xff"}', "not UTF-8"),
        (b'{"a": "\xed\xa0\x80"}', "not UTF-8"),
        ('{"a": "\ud800"}', "not UTF-8"),
    ],
)
def test_refused(text, message):
    with pytest.raises(CertificateError, match=message) as caught:
        loads(text)
    assert caught.type is CertificateError


def test_a_byte_order_mark_is_ignored(tmp_path):
    text = "\ufeff" + json.dumps(VALID["implied"])
    path = tmp_path / "marked.json"
    path.write_bytes(text.encode())
    assert load(path) == load(str(path)) == loads(text) == VALID["implied"]


def test_brackets_in_strings_are_not_nesting():
    value = {"\\": "[" * 99, '"': "{" * 99, '\\"': ["", '"[' * 99]}
    assert loads(json.dumps(value)) == value


def test_a_missing_file_is_no_rejection(tmp_path):
    with pytest.raises(FileNotFoundError):
        load(tmp_path / "missing.json")
