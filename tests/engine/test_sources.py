"""What counts as a change of the code, for the kernel cache and for the workflow's results."""

import pytest

from thresholding_bandits.engine.sources import digest

CODE = 'def f(x):\n    return [x + 1, "a", None]\n'


def digest_of(folder, text):
    (folder / "module.py").write_text(text)
    return digest([folder / "module.py"])


@pytest.mark.parametrize(
    "same",
    [
        f'"""A module."""\n\n# A comment\n{CODE}',
        CODE.replace(":\n", ':  # why\n    """A function."""\n'),
        CODE.replace('x + 1, "a"', "\n        (x+1),\n        'a'"),
    ],
)
def test_comments_docstrings_and_layout_are_no_change(tmp_path, same):
    assert digest_of(tmp_path, same) == digest_of(tmp_path, CODE)


@pytest.mark.parametrize(
    ("old", "new"), [("1", "2"), ("1", "1.0"), ("1", "True"), ("+", "-"), ('"a"', '"b"'), ("None", "0"), ("None", "[]")]
)
def test_any_edit_of_the_code_is_a_change(tmp_path, old, new):
    assert digest_of(tmp_path, CODE.replace(old, new)) != digest_of(tmp_path, CODE)


def test_every_byte_counts_in_a_file_that_does_not_parse(tmp_path):
    assert digest_of(tmp_path, "def (  # one") != digest_of(tmp_path, "def (  # two")
