"""Every example in the README and the manual runs."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p)], ids=lambda page: page.stem)
def test_examples_run(page, cli, samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path, dirs_exist_ok=True)
    for folder in ("data", "studies"):
        shutil.copytree(ROOT / "gallery" / folder, tmp_path / "gallery" / folder)
    # The explorer gets as far as serving; its own tests take it from there.
    monkeypatch.setattr("uvicorn.Server.run", lambda *_, **__: None)
    monkeypatch.setattr("webbrowser.open", lambda *_, **__: True)
    namespace = {"__name__": "__main__"}
    ran = 0
    for language, code in blocks(page):
        if language == "python":
            exec(compile(code, str(page), "exec"), namespace)
            ran += 1
            continue
        for line in re.findall(
            r"(?:^|&& )(?:\.venv/bin/)?sunpath (.*)", code.replace("\\\n", " "), re.M
        ):
            run = cli(shlex.join(shlex.split(line, comments=True)))
            assert run.status == 0, f"{line}\n{run.err}"
            ran += 1
    assert ran


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[#)]", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []
