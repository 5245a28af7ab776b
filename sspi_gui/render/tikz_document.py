"""A view as TeX that compiles alone and can be input: a picture, or a Beamer frame with an overlay for each step."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby
from string import Template
from typing import BinaryIO

from sspi_gui.render.colours import LIGHT
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.tex_text import OutlineSource
from sspi_gui.render.tikz_surface import TikzSurface

_LONGER_SIDE_CM = 16
_STANDALONE = r"""\documentclass{standalone}
\renewcommand{\familydefault}{\sfdefault}"""
_BEAMER = Template(r"""\documentclass{beamer}
\geometry{papersize={${width}cm,${height}cm}}
\setbeamersize{text margin left=0pt, text margin right=0pt}
\setbeamertemplate{navigation symbols}{}
\usefonttheme[onlymath]{serif}""")
# The picture fills the page, so it takes no room among the frame's lines. The skip undoes Beamer's upward bias.
_FRAME = Template(r"""\begin{frame}<1-$count>[plain]
\vskip 0pt plus 0.5fill
\centering\raisebox{-0.5\height}[0pt][0pt]{%
$picture}
\end{frame}%""")
_DOCUMENT = Template(r"""% Made by sspi-gui. Compile it with pdflatex, or \input it in a document that loads tikz.
\ifdefined\tikzpicture\else
$opening
\usepackage{tikz}
\def\sspiEnd{\end{document}}
\begin{document}
\fi
\ifdefined\sspiPixel\else\newlength{\sspiPixel}\newsavebox{\sspiBox}\fi
\begingroup
% Coordinates are pixels, with y downwards. This length scales everything.
\ifdefined\sspiEnd
  \setlength{\sspiPixel}{\dimexpr ${longer_cm}cm / $longer\relax}%
\else
  \pgfmathsetlength{\sspiPixel}{min(\linewidth / $width, 0.8 * \textheight / $height)}%
\fi
$colours
\tikzset{
  sspi picture/.style={x=\sspiPixel, y=-\sspiPixel, line join=round},
  sspi text/.style={font=\fontsize{10}{12}\selectfont, scale=#1*\sspiPixel/9.5pt, anchor=base, inner sep=0},
  sspi bold/.style={sspi text=#1, font=\bfseries\boldmath\fontsize{10}{12}\selectfont},
$styles
}%
% Squeezes text that is wider than the room it was laid out for, given in font sizes.
\def\sspiFit#1#2{\sbox{\sspiBox}{#2}%
  \ifdim\wd\sspiBox>#1\dimexpr 9.5pt\relax\resizebox{#1\dimexpr 9.5pt\relax}{\height}{#2}\else#2\fi}%
$body
\endgroup
\ifdefined\sspiEnd\expandafter\sspiEnd\fi
""")


@dataclass
class _OverlayCommand:
    """A command, and the overlays that show it."""

    command: str
    first: int
    last: int


def write_tikz(request: ExportRequest, file: BinaryIO, outline_of: OutlineSource) -> Generator[float, None, None]:
    """Writes the document, and yields the fraction that is done. ``outline_of`` draws what TeX has no glyphs for."""
    slide = request.slide()
    surface = TikzSurface(outline_of)
    steps = slide.steps if request.overlays else slide.steps[-1:]
    shown: list[_OverlayCommand] = []
    for overlay, step in enumerate(steps, start=1):
        slide.paint(surface, step)
        shown = _merged(shown, surface.take_commands(), overlay)
        yield overlay / len(steps)
    bounds = f"\\useasboundingbox (0,0) rectangle ({request.size.width},{request.size.height});"
    picture = "\n".join(
        [r"\begin{tikzpicture}[sspi picture]", bounds, *_lines(shown, len(steps)), r"\end{tikzpicture}"]
    )
    width = f"{_LONGER_SIDE_CM * request.size.width / max(request.size):.3f}"
    height = f"{_LONGER_SIDE_CM * request.size.height / max(request.size):.3f}"
    body = _FRAME.substitute(count=len(steps), picture=picture) if request.overlays else f"\\noindent{picture}%"
    document = _DOCUMENT.substitute(
        opening=_BEAMER.substitute(width=width, height=height) if request.overlays else _STANDALONE,
        longer_cm=_LONGER_SIDE_CM,
        longer=max(request.size),
        width=request.size.width,
        height=request.size.height,
        colours="\n".join(
            f"\\definecolor{{sspi-{role}}}{{HTML}}{{{code[1:].upper()}}}%" for role, code in LIGHT.items()
        ),
        styles="\n".join(sorted(f"  {name}/.style={{{options}}}," for options, name in surface.styles.items())),
        body="\n".join([*surface.tex.definitions(), body]),
    )
    file.write(document.encode("ascii"))


def _merged(shown: list[_OverlayCommand], commands: list[str], overlay: int) -> list[_OverlayCommand]:
    """Adds an overlay. What it shares with the one before is written once, and each keeps its order of drawing."""
    places = [place for place, each in enumerate(shown) if each.last == overlay - 1]
    matcher = SequenceMatcher(None, [shown[place].command for place in places], commands)
    places.append(len(shown))
    merged: list[_OverlayCommand] = []
    copied = 0
    for change, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        merged += shown[copied : places[old_end]]
        copied = places[old_end]
        if change == "equal":
            for place in places[old_start:old_end]:
                shown[place].last = overlay
        else:
            merged += [_OverlayCommand(command, overlay, overlay) for command in commands[new_start:new_end]]
    return merged + shown[copied:]


def _lines(shown: list[_OverlayCommand], count: int) -> Iterator[str]:
    for (first, last), group in groupby(shown, lambda each: (each.first, each.last)):
        commands = "\n".join(each.command for each in group)
        if first == 1 and last == count:
            yield commands
        else:
            span = str(first) if first == last else f"{first}-{last}"
            yield f"\\only<{span}>{{{commands}}}"
