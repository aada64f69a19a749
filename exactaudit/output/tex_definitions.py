r"""The TeX that makes a fragment fit the width it is put in. TeX does all the measuring.

Each definition is local to the fragment's group, so any number of fragments can share a document.
"""

# Formulas are list items in text-style paragraphs, which TeX breaks at operators.
_DISPLAY = r"""\def\exactauditmath{\list{}{\leftmargin3.6em \labelwidth2.1em \labelsep.5em
  \itemindent-1em \topsep3pt \partopsep0pt \parsep0pt \itemsep2pt}\raggedright
  \lineskiplimit4pt \lineskip5pt \relpenalty300 \binoppenalty400
  \csname @beginparpenalty\endcsname10000 }\let\endexactauditmath\endlist
"""

# A table stays where it is written. It is no float, so it also works in a minipage.
_TABLE = r"""\def\exactaudittable{\par\addvspace{9pt plus3pt}\noindent\minipage{\linewidth}%
  \expandafter\def\csname @captype\endcsname{table}\abovecaptionskip0pt \belowcaptionskip3pt }
\def\endexactaudittable{\endminipage\par\addvspace{9pt plus3pt}}
"""

# The table is set again and again until it fits the line, and the page with room for a caption.
# Each \exactaudittry gives a size of type, the space beside a column, and the width at which a
# cell marked with \textnormal wraps. If none fits, it is scaled where graphicx is loaded.
_FIT = r"""\def\exactauditfit#1{\begingroup\setbox0\hbox to2\linewidth{}%
  \def\exactauditroom{\dimexpr\textheight-120pt\relax}%
  \def\exactaudittall{\ifdim\dimexpr\ht0+\dp0>\exactauditroom1\else0\fi}%
  \def\exactaudittry##1##2##3{\ifnum\ifdim\wd0>\linewidth1\fi\exactaudittall>0
    \setbox0\hbox{##1\tabcolsep##2
    \def\textnormal####1{\setbox2\hbox{####1}\ifdim\wd2>##3\parbox[t]{##3}{\raggedright
    \hangindent.5em\strut####1\strut}\else\box2 \fi}\ignorespaces#1\unskip}\fi}%
  \exactaudittry\small{5pt}{30em}\exactaudittry\small{3pt}{16em}%
  \exactaudittry\footnotesize{3pt}{16em}\exactaudittry\footnotesize{3pt}{12em}%
  \exactaudittry\footnotesize{4pt}{9em}\exactaudittry\footnotesize{4pt}{7em}%
  \exactaudittry\footnotesize{2pt}{9em}\exactaudittry\footnotesize{2pt}{7em}%
  \exactaudittry\scriptsize{2pt}{16em}\exactaudittry\scriptsize{2pt}{7em}%
  \exactaudittry\tiny{1.5pt}{16em}\exactaudittry\tiny{1.5pt}{7em}\exactaudittry\tiny{1pt}{5.5em}%
  \ifdefined\resizebox\ifdim\wd0>\linewidth\setbox0\hbox{\resizebox{\linewidth}{!}{\box0}}\fi
  \ifnum\exactaudittall>0 \setbox0\hbox{\resizebox*{!}{\exactauditroom}{\box0}}\fi\fi
  \centering\leavevmode\box0\par\endgroup}
"""

# A character that the font lacks is shown by its code point, with a warning.
CHARACTER = r"""\def\exactauditcode#1{\GenericWarning{}{LaTeX Warning: this font has no U+#1}%
  \allowbreak[U+#1]\allowbreak}
\def\exactauditchar#1#2{\ifdefined\Umathcode{\def\exactauditTU{TU}%
  \expandafter\ifx\csname f@encoding\endcsname\exactauditTU\else\usefont{TU}{lmr}{m}{n}\fi
  \iffontchar\font"#1 #2\else\exactauditcode{#1}\fi}\else\exactauditcode{#1}\fi}
\def\exactauditlatin#1#2{\ifdefined\Umathcode\exactauditchar{#1}{#2}\else#2\fi}
"""

# The author's own environment is used if there is one. Otherwise this one outlives the group, so
# that the propositions of all fragments are numbered in one series.
_PROPOSITION = r"""\ifdefined\proposition\else\newtheorem{proposition}{Proposition}\fi
"""

_NEEDED_BY = {
    r"\begin{proposition}": _PROPOSITION,
    r"\begin{exactauditmath}": _DISPLAY,
    r"\begin{exactaudittable}": _TABLE + _FIT,
    r"\exactauditchar": CHARACTER,
    r"\exactauditlatin": CHARACTER,
}

SETTINGS = r"""\tolerance9999 \emergencystretch\linewidth \lineskiplimit2pt \lineskip2.5pt
\ifnum\tracinglostchars<2 \tracinglostchars2 \fi
\def\allowbreak{\penalty500 }%
"""

PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath}
\usepackage{booktabs}
\usepackage{graphicx}
\ifdefined\Umathcode\else
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\fi
\begin{document}
"""


def definitions(body: str) -> str:
    """Those that this text uses."""
    return "".join(dict.fromkeys(text for use, text in _NEEDED_BY.items() if use in body))
