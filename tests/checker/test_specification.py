"""The checker and its specification refer to each other."""

import re
from pathlib import Path

from exactaudit import checker

FOLDER = Path(checker.__file__).parent
DOCS = Path(__file__).parents[2] / "docs"
PAGE = "".join(path.read_text(encoding="utf-8") for path in DOCS.rglob("certificates*.md"))
SOURCES = {
    path.name: path.read_text(encoding="utf-8")
    for path in FOLDER.glob("*.py")
    if not path.name.startswith("__")
}
NUMBER = r"\(([A-Z]?\d+\.\d)(?: [a-e])?\)"
STATED = re.findall(r"^\*\*" + NUMBER, PAGE, re.MULTILINE)


def test_each_statement_is_decided_somewhere_and_nothing_else_is_cited():
    assert len(set(STATED)) == len(STATED)
    assert set(re.findall(NUMBER, "".join(SOURCES.values()))) == set(STATED)
    assert set(re.findall(NUMBER, PAGE)) == set(STATED)


def test_the_page_names_each_file():
    assert set(re.findall(r"`(\w+\.py)`", PAGE)) >= SOURCES.keys() - {"errors.py", "memo.py"}


def test_the_page_says_how_many_lines_are_trusted():
    lines = {name: text.count("\n") for name, text in SOURCES.items() if name != "limits.py"}
    rows = re.findall(r"^\| [^|]+ \| (every file|also)([^|]*)\| ([\d,]+) \|$", PAGE, re.MULTILINE)
    assert len(rows) == 6
    for kind, names, stated in reversed(rows):
        files = list(lines) if kind == "every file" else re.findall(r"`(.+?)`", names)
        assert abs(sum(map(lines.pop, files)) / int(stated.replace(",", "")) - 1) < 0.1, names
