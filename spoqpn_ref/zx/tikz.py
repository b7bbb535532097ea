"""TikZ that pdflatex builds and that pyzx reads back."""

from collections.abc import Sequence

from pyzx.graph.graph_s import GraphS
from pyzx.tikz import to_tikz

STYLES_FILE = "zx-styles.tex"
STYLES = r"""% The layers and styles of the .tikz files. \input this in the preamble, after \usepackage{tikz}.
\pgfdeclarelayer{edgelayer}
\pgfdeclarelayer{nodelayer}
\pgfsetlayers{edgelayer,nodelayer,main}
\tikzset{
  none/.style={inner sep=0pt},
  spider/.style={draw, circle, inner sep=0pt, minimum size=2.5mm},
  phase/.style={inner sep=0.5pt, minimum size=4.5mm, font=\scriptsize},
  Z dot/.style={spider, fill=green!25},
  X dot/.style={spider, fill=red!45},
  Z phase dot/.style={Z dot, phase},
  X phase dot/.style={X dot, phase},
  hadamard edge/.style={blue, dashed, dash pattern=on 2pt off 1pt},
}
"""

_MAX_CM = 500  # TeX has no length above 575 cm

_DOCUMENT = r"""% pdflatex diagrams.tex gives a page for each diagram, of its size.
\documentclass{article}
\usepackage{tikz}
\input{STYLES}
\hoffset=-1in \voffset=-1in
\newcommand{\diagram}[1]{%
  \setbox0=\vbox{\kern5mm\hbox{\kern5mm\texttt{#1}\kern5mm}\kern5mm\hbox{\kern5mm\input{#1}\kern5mm}\kern5mm}%
  \pdfpagewidth=\wd0 \pdfpageheight=\ht0 \shipout\box0}
\begin{document}
PAGES\end{document}
""".replace("STYLES", STYLES_FILE)


def picture(graph: GraphS) -> str:
    """A graph as a TikZ picture.

    pyzx reads no comment on a line of its own, so the scalar follows the opening on its line.
    """
    extent = max((max(graph.row(v), graph.qubit(v)) for v in graph.vertices()), default=0)
    opening = r"\begin{tikzpicture}"
    shrink = f"[x={_MAX_CM / extent:.4f}cm, y={_MAX_CM / extent:.4f}cm]" if extent > _MAX_CM else ""
    scalar = graph.scalar.to_latex() or "$1$"
    return to_tikz(graph).lstrip().replace(opening, f"{opening}{shrink} % scalar: {scalar}", 1)


def document(pictures: Sequence[str]) -> str:
    """A LaTeX document that shows these pictures."""
    return _DOCUMENT.replace("PAGES", "".join(f"\\diagram{{{name}}}\n" for name in pictures))
