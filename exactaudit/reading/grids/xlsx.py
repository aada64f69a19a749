"""Excel's xlsx workbooks.

The libraries hide what matters here: openpyxl fills in the empty rows and cannot tell a formula
that was never calculated, and calamine shows neither formulas nor hidden rows. So we walk the XML.
"""

import posixpath
import zipfile
from collections.abc import Iterator

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.datetime import MAC_EPOCH

from .grid import check_cells
from .sheets import Allowance, Sheet
from .xlsx_sheet import TRUE, Common, Format, SheetReader, rich_text
from .xml_tags import Tag, tags, unprefixed

_EASTERN_DATES = (*range(27, 37), *range(50, 59))  # built-in formats that openpyxl does not list


class Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive, self.allowance = archive, Allowance()
        self.common = common = Common()
        self._sheets: dict[str, tuple[str, bool]] = {}
        main = next(part for kind, part in self._links("").values() if kind == "officeDocument")
        links = self._links(main)
        for name, attributes, _ in tags(archive, main):
            if name == "sheet":
                kind, part = links.pop(unprefixed(attributes)["id"])
                if kind == "worksheet":
                    hidden = attributes.get("state", "visible") != "visible"
                    self._sheets[attributes["name"]] = part, hidden
            elif name == "workbookPr" and attributes.get("date1904") in TRUE:
                common.epoch = MAC_EPOCH
            elif name == "calcPr":
                on_load = attributes.get("fullCalcOnLoad") in TRUE
                common.awaits_calculation = on_load or attributes.get("calcOnSave", "1") not in TRUE
        parts = dict(links.values())
        if "sharedStrings" in parts:
            stream = tags(archive, parts["sharedStrings"])
            for _ in (tag for tag in stream if tag.name == "si"):
                common.strings.append(rich_text(stream, "/si"))
                check_cells(len(common.strings))
        if "styles" in parts:
            common.formats = list(_formats(tags(archive, parts["styles"])))
        if len({part for part, _ in self._sheets.values()}) < len(self._sheets):
            raise ValueError("two sheets share one part")

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        links = {}
        for tag in tags(self.archive, posixpath.join(folder, "_rels", f"{name}.rels")):
            if tag.name == "Relationship":
                path = posixpath.normpath(posixpath.join("/", folder, tag.attributes["Target"]))
                kind = tag.attributes["Type"].rpartition("/")[2]
                links[tag.attributes["Id"]] = kind, path.lstrip("/")
        return links

    @property
    def titles(self) -> list[str]:
        return list(self._sheets)

    def sheet(self, title: str) -> Sheet:
        part, hidden = self._sheets[title]
        return SheetReader(self.common, Sheet(title, self.allowance, hidden)).read(
            tags(self.archive, part)
        )


def _formats(stream: Iterator[Tag]) -> Iterator[Format]:
    codes = dict(BUILTIN_FORMATS) | dict.fromkeys(_EASTERN_DATES, "yyyy-mm-dd")
    for name, attributes, _ in stream:
        if name == "numFmt":
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:255]
        elif name == "cellXfs":
            break
    known = {number: Format(code, is_date_format(code)) for number, code in codes.items()}
    for name, attributes, _ in stream:
        if name == "xf":
            yield known.get(int(attributes.get("numFmtId", 0)), Format())
        elif name == "/cellXfs":
            return
