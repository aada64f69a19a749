"""Has LibreOffice, R and Octave write the files in this folder. The tests need none of them.

python -m tests.reading.saved_by.make
"""

import subprocess
import tempfile
from pathlib import Path

import xlsxwriter

HERE = Path(__file__).parent
HEADINGS = ["name", "R_d", "P_d", "P_a", "R_a"]
# The format of each sheet's payoffs, and the number that is saved for -3.
FORMATS = {
    "suffix": ('0"k"', -3),
    "dollars and suffix": ('"$"0.0"M";\\("$"0.0"M"\\)', -3),
    "prefix": ('"K"0.00', -3),
    "kronor": ("#,##0.00\\ [$kr-41D];[Red]\\-#,##0.00\\ [$kr-41D]", -3),
    "accounting": ('_(* #,##0,_);_(* \\(#,##0,\\);_(* "-"_);_(@_)', -3000),
    "by size": ('[<=-1000000]0.0,,"M";[<=-1000]0.0,"k";0', -3000),
    "negative only": ('0;\\-0"k"', -3),
    "percent": ("0.0%", -0.03),
    "percent sign": ('0"%"', -3),
    "scientific": ("0.00E+00", -3),
    "fraction": ("# ??/??", -10 / 3),
    "two scales": ('0.0,"M"', -3000),
    "date": ("dd/mm", 46023),
    "time": ("hh:mm", 0.5),
}


def write_sheets(path):
    with xlsxwriter.Workbook(path) as book:

        def sheet(title, *more):
            added = book.add_worksheet(title)
            for index, row in enumerate([HEADINGS, ["A", 0, -3, 0, 2], ["B", 0, -1, 0, 1]]):
                added.write_row(index, 0, [*row, *more[index : index + 1]])
            return added

        for title, (code, number) in FORMATS.items():
            form = book.add_format({"num_format": code})
            formatted = sheet(title)
            formatted.write("C2", number, form)
            formatted.write("B2", 0, form if number < 0 else None)
            if title == "accounting":
                formatted.write("C1", "P_d (thousands)")
        formulas = sheet("formulas")
        for cell, formula, value in [
            ("C2", "=-(10/3)", -10 / 3),
            ("C3", "=-E2*0.15", -0.3),
            ("E2", "=2", 2),
            ("D2", "=1/3", 1 / 3),
            ("D3", "=1/3", 1 / 3),
        ]:
            formulas.write_formula(cell, formula, None, value)
        sheet("zero").write_formula("B2", "=D2*2", None, 0)
        sheet("error").write_formula("C2", "=1/B2", None, "#DIV/0!")
        sheet("merged auditor", "who").merge_range("F2:F3", "Ana", None)
        stale = sheet("merged over a value")
        stale.merge_range("C2:C3", -3, None)
        stale.write("C3", -1)
        headed = book.add_worksheet("merged header")
        headed.merge_range("A1:E1", "Survey of March", None)
        for area, text in [("A2:A3", "name"), ("B2:C2", "Defender"), ("D2:E2", "Attacker")]:
            headed.merge_range(area, text, None)
        headed.write_row("B3", ["covered", "uncovered"] * 2)
        headed.write_row("A4", ["A", 0, -3, 0, 2])
        headed.write_row("A5", ["B", 0, -1, 0, 1])
        turned = book.add_worksheet("merged across")
        for index, row in enumerate([[*HEADINGS, "who"], ["A", 0, -3, 0, 2], ["B", 0, -1, 0, 1]]):
            turned.write_column(0, index, row)
        turned.merge_range("B6:C6", "Ana", None)
        sheet("drawing").insert_textbox("A2", "DRAFT \u2713")
        sheet("drawn scale").insert_textbox("G2", "Survey\nAll amounts in thousands")
        sheet("comment").write_comment("C1", "in thousands")
        hidden = sheet("hidden")
        hidden.set_row(2, options={"hidden": True})
        hidden.set_column(1, 1, options={"hidden": True})
        days = sheet("days")
        days.write("A2", 46023, book.add_format({"num_format": "yyyy-mm-dd"}))
        days.write("A3", 0.25, book.add_format({"num_format": "hh:mm"}))


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_sheets(f"{folder}/sheets.xlsx")
        office = ["soffice", f"-env:UserInstallation=file://{folder}/user", "--headless"]
        for kind in ("ods", "xlsx", "xls"):
            source = f"{folder}/sheets.xlsx" if kind == "ods" else HERE / "sheets.ods"
            subprocess.run([*office, "--convert-to", kind, "--outdir", HERE, source], check=True)
    subprocess.run(["Rscript", "printouts.R"], cwd=HERE, check=True)
    subprocess.run(["octave", "--quiet", "printouts.m"], cwd=HERE, check=True)


if __name__ == "__main__":
    main()
