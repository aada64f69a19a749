"""Fragments fit the column they are put in, and lose no character."""

import re
import unicodedata
from pathlib import Path

import pytest

from benchmarks.families import crowded
from exactaudit import Game, Target, catalogue, derive, explain, load, solve, sweep
from exactaudit.output.blocks import display
from exactaudit.output.document import Document

from ..known import known
from ..tex import ONE_COLUMN, TWO_COLUMNS, compiled, needs, paper, text_of

HERE = Path(__file__).parent
layouts = pytest.mark.parametrize("layout", [ONE_COLUMN, TWO_COLUMNS], ids=["wide", "narrow"])
HARD = ["sixty-digits", "crowded-12-2", "near-tie-above", "tie-irrational-value", "one-target"]
HARD += ["resources-saturated", "only-the-fine-deters-zero", "dummy-deterred-quintic"]


def named(*names):
    game = load("hospital")
    rows = [
        (t.defender_audited, t.defender_unaudited, t.attacker_audited, t.attacker_unaudited)
        for t in game.targets
    ]
    return Game([Target(*rows[min(i, 4)], name) for i, name in enumerate(names)], cost=game.cost)


def examples(**options):
    games = [each.game for each in catalogue().values()]
    games += [load(HERE.parent / "general" / "games" / "all-at-once.json")]
    games += [load(HERE / "seven.csv"), load(HERE / "twelve.csv")]
    return [explain(game, **options) for game in games]


@pytest.fixture(scope="module")
def fragments():
    return [each.latex() for each in (*examples(), *examples(brief=True), derive(2))]


@needs("pdflatex")
@layouts
def test_the_catalogue_fits_and_shares_one_document(layout, fragments, tmp_path):
    compiled(paper(layout, *fragments), tmp_path)
    labels = re.findall(r"\\label\{(.*?)\}", "".join(fragments))
    assert len(set(labels)) == len(labels) == "".join(fragments).count(r"\caption")


@needs("pdflatex")
@pytest.mark.slow
@layouts
def test_full_examples_long_numbers_and_derivations_fit(layout, tmp_path):
    documents = [*examples(full=True), *(explain(known(name), max_degree=30) for name in HARD)]
    documents += [derive(known(name), "t1") for name in ("sixty-digits", "resources-saturated")]
    documents += [derive(load(HERE / "seven.csv")), derive(3), derive(4, i=1)]
    documents += [explain(load(crowded(40, 1))), explain(load(crowded(40, 1)), brief=True)]
    sources = [each.latex(label_prefix=f"e{i}") for i, each in enumerate(documents)]
    compiled(paper(layout, *sources), tmp_path)


@needs("pdflatex")
def test_a_brief_example_with_its_facts_takes_three_eighths_of_a_column(tmp_path):
    sources = [explain(load(g), brief=True).latex() for g in ("hospital", HERE / "seven.csv")]
    sources.append(explain(load(crowded(300, 1)), brief=True).latex())
    boxes = (rf"\setbox8\vbox{{{each}}}\typeout{{height=\the\ht8}}\box8" for each in sources)
    heights = re.findall(r"height=([0-9.]+)pt", compiled(paper(TWO_COLUMNS, *boxes), tmp_path))
    assert len(heights) == 3 and max(map(float, heights)) < 9 * 72.27 * 3 / 8


@needs("pdflatex")
def test_a_fragment_fits_a_minipage(tmp_path):
    source = explain(load("rational")).latex()
    page = rf"\noindent\begin{{minipage}}{{2.5in}}{source}\end{{minipage}}"
    compiled(paper(ONE_COLUMN + r"\setlength\textheight{100in}", page), tmp_path)


@needs("pdflatex", "pdftotext")
def test_names_come_out_as_typed(tmp_path):
    typed = ["R&D_#1 50%", "Pédiatrie", r"\input{x} $y^2$", "[a]--b~<c>|", "*Łódź"]
    others = ["W" * 90, "急诊 Ω α Приёмный", 'a\nb\x1b"q"']
    compiled(explain(named(*typed, *others)).latex(standalone=True), tmp_path)
    assert [name for name in typed if name not in text_of(tmp_path)] == []


@pytest.mark.parametrize(
    "engine",
    [
        pytest.param("pdflatex", marks=needs("pdflatex", "pdftotext")),
        pytest.param("lualatex", marks=[needs("lualatex", "pdftotext"), pytest.mark.slow]),
    ],
)
@pytest.mark.parametrize("standalone", [True, False])
def test_no_letter_is_dropped_in_silence(engine, standalone, tmp_path):
    latin = "".join(map(chr, range(0xA1, 0x180)))
    foreign = "Приём急诊Ệ"
    names = [foreign, "Łódź", *(latin[i : i + 40] for i in range(0, len(latin), 40))]
    source = explain(named(*names), brief=True).latex(standalone=standalone)
    log = compiled(source if standalone else paper(TWO_COLUMNS, source), tmp_path, engine)
    text = unicodedata.normalize("NFC", re.sub(r"\s", "", text_of(tmp_path)))
    for letter in foreign:
        assert letter in text or (
            f"[U+{ord(letter):04X}]" in text and f"U+{ord(letter):04X}" in log
        )
    assert "Łódź" in text or (engine, standalone) == ("pdflatex", False)  # OT1 stacks its accents


@needs("pdflatex", "pdftotext")
def test_a_wide_table_stays_one_and_a_long_one_says_that_it_goes_on(tmp_path):
    game = load("hospital")
    wide = sweep(game).to_latex(), solve(game).to_latex(digits=60)
    assert [each.count(r"\begin{tabular}") for each in wide] == [1, 1]
    long = sweep(game, over="cost", values=range(50)).to_latex()
    compiled(paper(TWO_COLUMNS, *wide, long), tmp_path)
    assert "Continued in the next part." in text_of(tmp_path)
    assert "Table 3, continued." in text_of(tmp_path)


@needs("pdflatex", "pdftotext")
def test_a_long_quotient_breaks_at_its_slash(tmp_path):
    top = "1234567 x^{3} + 1234567 x^{2} + 209 x + 30"
    source = Document([display(f"f(x)/g(x) = ({top})/({top})")]).latex()
    compiled(paper(TWO_COLUMNS, source), tmp_path)
    lines = [line for line in text_of(tmp_path).splitlines() if "1234567" in line]
    assert len(lines) == 2 and all(line.count("(") == line.count(")") for line in lines)
