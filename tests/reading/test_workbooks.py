"""Formulas, hidden cells and sizes, in all three kinds of workbook."""

from fractions import Fraction

import pytest
import xlwt

from exactaudit import InputError

from .making import (
    FOUR,
    HEADINGS,
    ROWS,
    as_ods,
    by_openpyxl,
    by_xlsxwriter,
    by_xlwt,
    ods_row,
    reading,
    unzipped,
    zipped,
)

TABLE = [HEADINGS, *ROWS]
SHEET = "xl/worksheets/sheet1.xml"


def with_cell(cell):
    return [HEADINGS, *ROWS[:3], [*ROWS[3][:4], cell]]


def ods_formula(formula, rest="/>"):
    return f'<table:table-cell table:formula="of:={formula}" {rest}'


def edited(book, old, new, part=SHEET):
    parts = unzipped(book)
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})


def manual(book, sheet):
    book.set_calc_mode("manual")


@pytest.mark.parametrize(
    "book",
    [
        by_xlsxwriter(with_cell("=B3*1")),
        by_xlsxwriter(with_cell("=B3*1"), manual),
        by_xlsxwriter(TABLE, lambda _, sheet: sheet.write_array_formula("E5:F5", "{=B3:C3*1}")),
        by_openpyxl(with_cell("=B3*1")),
        by_xlwt(with_cell(xlwt.Formula("B3*1"))),
        as_ods(with_cell(ods_formula("[.B3]*1"))),
        as_ods(with_cell(ods_formula("[.B3]", 'office:value-type="float" office:value="0"/>'))),
    ],
    ids=["XlsxWriter", "manual", "array", "openpyxl", "xls", "ods", "ods with a placeholder"],
)
def test_a_formula_that_was_never_calculated_is_refused(book):
    with pytest.raises(InputError, match=r"row 5, column 5.*no saved value"):
        reading(book)


def test_the_later_cells_of_an_array_are_formulas_too():
    book = by_xlsxwriter(TABLE, lambda _, s: s.write_array_formula("E2:E5", "{=B2:B5+1}", None, 1))
    with pytest.raises(InputError, match=r"cell E3.*no saved value"):
        reading(book)


def test_a_calculated_zero_is_read():
    book = by_xlsxwriter([HEADINGS, ["Main gate", "=D2*2", *ROWS[0][2:]], *ROWS[1:]])
    found = reading(edited(book, b' fullCalcOnLoad="1"', b"", "xl/workbook.xml"))
    assert found.game == FOUR


def test_an_uncalculated_formula_that_is_not_used_does_no_harm():
    rows = [[*HEADINGS, "spread"], *([*row, "=B2-C2"] for row in ROWS)]
    assert reading(by_xlsxwriter(rows)).game == reading(by_openpyxl(rows)).game == FOUR


@pytest.mark.parametrize("write", [by_xlsxwriter, by_xlwt, as_ods])
@pytest.mark.parametrize(
    ("stored", "meant"),
    [
        (1 / 3, "1/3"),
        (0.333333333333333, "1/3"),
        (1000 / 7, "1000/7"),
        (3 * 0.1, "3/10"),
        (1234567.1 * 3, "3703701.3"),
        (0.3333333333, "0.3333333333"),
        (0.123456789012345, "0.123456789012345"),
        (123456789012.345, "123456789012.345"),
        (1e-20, "1e-20"),
        (1e22, "1e22"),
    ],
)
def test_a_float_is_the_short_number_that_it_stands_for(stored, meant, write):
    assert reading(write(with_cell(stored))).game.targets[3].attacker_unaudited == Fraction(meant)


def test_a_fraction_that_is_filled_down_is_the_same_in_each_cell():
    book = by_xlsxwriter([HEADINGS, ["a", 1, 0, 0, 7], ["b", 1, 0, 0, 8]])
    third = b"<v>0.33333333333333331</v>"
    book = edited(book, b"<v>7</v>", b'<f t="shared" si="0" ref="E2:E3">1/3</f>' + third)
    book = edited(book, b"<v>8</v>", b'<f t="shared" si="0"/>' + third)
    assert {target.attacker_unaudited for target in reading(book).game.targets} == {Fraction(1, 3)}


@pytest.mark.parametrize("cell", ["A5", "E5"])
def test_an_error_is_neither_a_name_nor_a_number(cell):
    book = by_xlsxwriter(TABLE, lambda _, sheet: sheet.write_formula(cell, "=Z9", None, "#REF!"))
    with pytest.raises(InputError, match=f"cell {cell}.*error #REF!"):
        reading(book)


def test_uncalculated_names_under_an_unknown_heading_are_refused():
    with pytest.raises(InputError, match=r"cell A2.*no saved value"):
        reading(by_xlsxwriter([["Who", *HEADINGS[1:]], ['="a"&"b"', 1, 0, 0, 1]]))


def hide_in_xls(sheet):
    sheet.row(4).hidden = sheet.col(2).hidden = True


def hide_in_xlsx(book, sheet):
    sheet.set_row(4, options={"hidden": True})
    sheet.set_column(2, 2, options={"hidden": True})


@pytest.mark.parametrize(
    "book",
    [
        by_xlsxwriter(TABLE, hide_in_xlsx),
        by_xlwt(TABLE, hide_in_xls),
        as_ods(
            TABLE[:4],
            '<table:table-column table:number-columns-repeated="2"/>'
            '<table:table-column table:visibility="collapse"/>'
            + ods_row(ROWS[3], 'table:visibility="filter"'),
        ),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_hidden_cells_are_read(book):
    assert reading(book).game == FOUR


def test_rich_text_is_one_name_and_comments_are_no_part_of_it():
    def change(book, sheet):
        sheet.write_rich_string("A2", "Main ", book.add_format({"bold": True}), "gate")
        sheet.write_comment("A2", "seen")

    name = "<office:annotation><text:p>seen</text:p></office:annotation>"
    name += "<text:p>Main<text:s/><text:span>gate</text:span></text:p>"
    cell = f'<table:table-cell office:value-type="string">{name}</table:table-cell>'
    assert reading(by_xlsxwriter(TABLE, change)).game == FOUR
    assert reading(as_ods([HEADINGS, [cell, *ROWS[0][1:]], *ROWS[1:]])).game == FOUR


def test_a_table_may_stand_anywhere_on_its_sheet():
    def change(book, sheet):
        for index, row in enumerate(TABLE, 90_000):
            sheet.write_row(index, 16_000, row)
        sheet.write(90_002, 16_001, "none")

    with pytest.raises(InputError, match="row 90003, column 16002, cell WQL90003"):
        reading(by_xlsxwriter([], change))


def test_the_padding_of_an_ods_file_is_no_content():
    padding = '<table:table-cell table:number-columns-repeated="16384"/>'
    rows = ods_row([padding], 'table:number-rows-repeated="2000000000"')
    assert reading(as_ods(TABLE, rows)).game == FOUR


@pytest.mark.parametrize(
    ("book", "message"),
    [
        (as_ods(TABLE, ods_row([1], 'table:number-rows-repeated="2000000"')), "1048576 rows"),
        (as_ods(TABLE, ods_row([1] * 20, 'table:number-rows-repeated="1000000"')), "cells"),
        (as_ods(TABLE, ods_row([1] * 99, 'table:number-rows-repeated="999999"')), "cells"),
        (by_xlsxwriter(TABLE, lambda _, sheet: sheet.write(990_000, 99, "far")), "cells"),
        (edited(by_xlsxwriter(TABLE), b"</sheetData>", b""), "not a readable"),
        (by_xlwt(TABLE)[:1500], "not a readable"),
    ],
    ids=["rows", "cells", "repeats", "far cell", "cut xlsx", "cut xls"],
)
def test_a_damaged_or_huge_workbook_is_refused(book, message):
    with pytest.raises(InputError, match=message):
        reading(book)
