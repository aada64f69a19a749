"""The text of a LaTeX cell. A macro that is not known stays as it is, so nothing is lost."""

import re
import unicodedata

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"  # braces, up to three deep

_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdck",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        strict=True,
    )
)
_SYMBOLS = {
    **dict(
        zip(
            ["ss", "o", "O", "aa", "AA", "ae", "AE", "oe", "OE", "l", "L", "i"],
            "\u00df\u00f8\u00d8\u00e5\u00c5\u00e6\u00c6\u0153\u0152\u0142\u0141i",
            strict=True,
        )
    ),
    **dict(
        zip(
            [
                "backslash",
                "asciicircum",
                "asciitilde",
                "less",
                "greater",
                "bar",
                "underscore",
                "quotedbl",
            ],
            '\\^~<>|_"',
            strict=True,
        )
    ),
    **dict(
        zip(
            ["dollar", "euro", "pounds", "sterling", "minus", "times", "cdot"],
            "$\u20ac\u00a3\u00a3-\u00d7\u00d7",
            strict=True,
        )
    ),
    **dict.fromkeys(("ldots", "dots"), "\u2026"),
    **dict.fromkeys(("quad", "qquad", "newline"), " "),
}
_STYLES = (
    r"text(?:bf|it|rm|sf|tt|sc|up|normal)?|math(?:bf|it|rm|sf|tt)|emph|bm|boldsymbol|mbox|num"
    r"|tablenum|underline|ensuremath|makecell|thead|shortstack|(?:bf|md)series|(?:it|sc|up)shape|bf|it|rm"
    r"|(?:display|text)style|small|footnotesize|scriptsize|centering|ragged(?:left|right)"
    r"|arraybackslash|allowbreak|selectfont|relax|left|right|strut|nobreak"
)
_WITH_AN_IDLE_ARGUMENT = (
    r"[hv]?phantom|(?:cell|row|text)?color(?:\[\w+\])?|fontencoding|[hv]space\*?|label"
    r"|exactaudit(?:char|latin)"  # ours take the code point, and then the letter
)
_TOKEN = re.compile(r"\\[A-Za-z]+ *|\\.|---?|.", re.DOTALL)
_DIGITS = r"[-+\u2212]?[0-9.]+"


def cell_text(source: str) -> str:
    if not re.search(r"[\\${}~]|--", source):
        return " ".join(source.split())
    text = re.sub(rf"\\(?:{_WITH_AN_IDLE_ARGUMENT})\s*{GROUP}", "", source)
    if unnamed := re.fullmatch(r"\s*\$t_\{?([0-9]+)\}?\$\s*", text):
        return f"t{unnamed[1]}"  # as we typeset the default names
    text = re.sub(r"\\char([3-9][0-9])(?![0-9]) ?", lambda code: chr(int(code[1])), text)
    text = re.sub(r"(?<=[0-9])\\,(?=[0-9]{3})", "", text)
    text = re.sub(
        r"\\([`'^~=.\"]|[urHvdck](?![A-Za-z])) *(?:\{(\\i|\w)\}|(\\i\b|\w))", _accented, text
    )
    text = re.sub(
        rf"\\(?:[dts]|nice)?frac\s*(?:({GROUP})|([0-9]))\s*(?:({GROUP})|([0-9]))", _fraction, text
    )
    text = " ".join("".join(map(_token_text, _TOKEN.findall(text))).split())
    text = re.sub(rf"\A({_DIGITS}) ?\u00d7 ?10 ?\^ ?([-+]?[0-9]+)\Z", r"\1e\2", text)
    return re.sub(r"\A([-+\u2212\u2013]) +(?=[0-9.])", r"\1", text)


def _accented(found: re.Match[str]) -> str:
    letter = (found[2] or found[3]).removeprefix("\\")
    return unicodedata.normalize("NFC", letter + _ACCENTS[found[1]])


def _fraction(found: re.Match[str]) -> str:
    """The spaces keep 1\\frac{1}{2} from becoming 11/2, and the brackets do as much for sums."""
    parts = (found[1] or found[2], found[3] or found[4])
    top, bottom = (p if re.fullmatch(rf"\{{?{_DIGITS}\}}?", p) else f"({p})" for p in parts)
    return f" {top}/{bottom} "


def _token_text(token: str) -> str:
    if not token.startswith("\\"):
        return {"~": " ", "--": "\u2013", "---": "\u2014"}.get(token, token.strip("${}"))
    name = token[1:].rstrip(" ")
    if not name.isalpha():
        if name in ("(", ")", "!", "-", "/"):
            return ""
        return " " if name in ("", ",", ";", ":", "\\") else name
    if re.fullmatch(_STYLES, name):
        return ""
    known = _SYMBOLS.get(name) or _SYMBOLS.get(name.removeprefix("text")) or _greek(name)
    return known or f"\\{name} "


def _greek(name: str) -> str:
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    letter = name.upper().replace("VARSIGMA", "FINAL SIGMA").removeprefix("VAR")
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letter.replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return ""
