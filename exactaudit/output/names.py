"""Escaping a user's name for LaTeX, so that it is set as text whatever it holds."""

import re
import unicodedata

_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "\u2212": "$-$",
}
# Braces prevent ligatures such as --, and keep [ and * from being read as an argument of \\.
_LATEX |= {c: "{" + c + "}" for c in "-`'[]*,"}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho"
_GREEK += " varsigma sigma tau upsilon phi chi psi omega"
_LATEX |= {chr(0x3B1 + i): f"$\\{n}$" if n != "o" else "$o$" for i, n in enumerate(_GREEK.split())}
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_LATEX |= {
    unicodedata.lookup(f"GREEK CAPITAL LETTER {n.upper().replace('LAMBDA', 'LAMDA')}"): f"$\\{n}$"
    for n in _CAPITALS.split()
}
# pdfLaTeX can set these characters only in the font encoding T1.
_NEEDS_T1 = "\xab\xbb\xd0\xde\xf0\xfe\u0104\u0105\u0110\u0111\u0118\u0119\u012e\u012f\u014a\u014b"
_NEEDS_T1 += "\u0172\u0173\u201a\u201e"
# The characters below U+0180 that pdfLaTeX does not know, and those above it that it does know.
_UNKNOWN = "\u0126\u0127\u0138\u013f\u0140\u0149\u0166\u0167\u017f"
_ALSO_KNOWN = "\u0218\u0219\u021a\u021b\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u20ac"
_NOT_IN_T1 = "\xd7\xdf\xf7\xff"  # other letters up to 0xFF have their Unicode place in T1 fonts
_LONGEST_WORD = 13  # in narrow letters; a longer word may be broken where a column needs it


def _latex_character(c: str) -> str:
    """The two commands are in tex_definitions.py. They test if the font has the character."""
    if c in _LATEX or c.isascii():
        return _LATEX.get(c, c)
    code = f"{ord(c):04X}"
    if c in _NEEDS_T1:
        latin = rf"\exactauditlatin{{{code}}}{{{c}}}"
        return rf"{{\ifdefined\Umathcode\else\fontencoding{{T1}}\selectfont\fi{latin}}}"
    if 0xC0 <= ord(c) <= 0xFF and c not in _NOT_IN_T1:
        return c
    known_to_pdflatex = (ord(c) < 0x180 and c not in _UNKNOWN) or c in _ALSO_KNOWN
    return rf"\exactaudit{'latin' if known_to_pdflatex else 'char'}{{{code}}}{{{c}}}"


def subscripted(name: str) -> str | None:
    """The default names t1, t2, ... are set with a subscript, as in the paper. Others give None."""
    return f"$t_{{{name[1:]}}}$" if re.fullmatch("t[0-9]{1,7}", name) else None


def _is_long(word: str) -> bool:
    wide = sum(c in "MWmw@%&" for c in word) + sum(not c.islower() for c in word) / 2
    return len(word) + wide > _LONGEST_WORD


def latex_name(name: str) -> str:
    words = []
    for word in unicodedata.normalize("NFC", name).split(" "):
        gap = r"\allowbreak{}" if _is_long(word) else ""
        words.append(gap.join(map(_latex_character, word)))
    return subscripted(name) or " ".join(words)
