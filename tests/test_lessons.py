"""The lessons' answers are what their code prints."""

import re
from pathlib import Path

import pytest

LESSONS = sorted((Path(__file__).parent.parent / "docs" / "lessons").glob("[0-9]*.md"))


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_the_answer_is_right(lesson, samples, monkeypatch, capsys):
    (code,) = re.findall(r"```python\n(.*?)```", lesson.read_text(encoding="utf-8"), re.DOTALL)
    stated = re.findall(r"^print\(.*\)  # (.*)$", code, re.MULTILINE)
    monkeypatch.chdir(samples)
    exec(code, {})
    assert stated
    assert capsys.readouterr().out.splitlines() == stated
