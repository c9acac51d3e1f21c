import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sunpath.errors import InputError, InputWarning
from sunpath.formats.text import clean_label, decode, parse_json, read_bytes, read_text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_unicode_is_read_exactly(encoding, end):
    assert decode(f"name,height{end}Café Дом,12{end}".encode(encoding), "f") == (
        "name,height\nCafé Дом,12\n"
    )


@pytest.mark.parametrize(
    ("name", "page"), [("Düsseldorf Straße", "cp1252"), ("Жилой дом напротив школы", "cp1251")]
)
def test_a_code_page_is_guessed_with_a_warning(name, page):
    with pytest.warns(InputWarning, match=page):
        assert decode(f"{name},12".encode(page), "f") == f"{name},12"


def test_a_degree_sign_needs_no_guess():
    assert decode("12°".encode("cp1252"), "f") == "12°"


def test_one_stray_byte_does_not_spoil_the_rest():
    with pytest.warns(InputWarning):
        assert decode("Café Müller ".encode() + b"\xe9t", "f") == "Café Müller ét"


def test_a_code_fence_goes_and_lines_keep_their_numbers():
    assert decode(b"```csv\n1,2\n```\n", "f") == "\n1,2\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"", "empty"), (b" \n", "empty"), (bytes(range(256)), "binary"), (b"\xff\xfea", "damaged")],
)
def test_what_is_not_text_is_refused(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "f")


def test_missing_files_folders_and_large_files(tmp_path):
    (tmp_path / "f").write_bytes(b"12345")
    assert read_bytes(tmp_path / "f", limit=5) == b"12345"
    for path, message in [("f", "limit"), ("g", "no such file"), (".", "folder")]:
        with pytest.raises(InputError, match=message):
            read_bytes(tmp_path / path, limit=4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1,\n]", "line 2.*comma"),
        ("// note\n[1]", "comments"),
        ('{"a": [1', "ends too soon"),
        ("[" * 65 + "]" * 65, "nested"),
        ("[" * 100_000, "nested"),
        ("1" * 5000, "too long"),
    ],
    ids=range(6),
)
def test_bad_json_names_its_fault(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text, "f")


@settings(max_examples=50)
@given(st.text('[]{}"\\a'))
def test_brackets_in_strings_are_not_nesting(text):
    assert parse_json(json.dumps([[text], [text]]), "f", max_depth=2) == [[text], [text]]


def test_labels_are_one_printable_line():
    assert clean_label(" \x1b[31mCafe\u0301\x1b[0m\n$1\0 ") == "Café $1"
