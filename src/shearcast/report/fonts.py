"""A user's text in a picture, in whichever installed fonts have its letters."""

import logging
from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from shearcast.core.errors import shortened

LONGEST_LABEL = 28


@cache
def _font_for(letter: str) -> str | None:
    """A file. Fonts are looked for anew, since Matplotlib's own list is as old as its installation."""
    usual = font_manager.findfont(font_manager.FontProperties())
    for path in (usual, *sorted(font_manager.findSystemFonts(), key=lambda path: ("Bold" in path, path))):
        try:
            if (font := FT2Font(path)).scalable and font.get_char_index(ord(letter)):
                return path
        except (OSError, RuntimeError):
            continue
    return None


@cache
def _family(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return FT2Font(path).family_name


def _families(text: str) -> list[str]:
    paths = dict.fromkeys(filter(None, (_font_for(letter) for letter in text if not letter.isascii())))
    return [*rcParams["font.family"], *map(_family, paths)]


@cache
def _written(text: str) -> str:
    """A letter that no font has is written as its code, not as a box."""
    if missing := [
        letter for letter in dict.fromkeys(text) if not letter.isascii() and not _font_for(letter)
    ]:
        logging.getLogger("shearcast").warning(
            "no installed font has %s, so the pictures show codes; install the Noto fonts", "".join(missing)
        )
    return "".join(f"[U+{ord(letter):04X}]" if letter in missing else letter for letter in text)


def lettering(text: str) -> tuple[str, dict[str, Any]]:
    """The text and Matplotlib's settings for it."""
    return _written(text), {"family": _families(text), "parse_math": False}


def literal(text: str) -> str:
    """For a label that is not to be read as mathematics. `set_fonts` then finds its letters."""
    return _written(text).replace("$", r"\$")


def short_literal(text: str) -> str:
    """The same on one line, and short enough to leave room for the plot."""
    text = " ".join(text.split())
    width = LONGEST_LABEL * len(text) // max(len(_written(text)), 1)
    return literal(shortened(text, max(width, 4)))


def set_fonts(figure: Figure) -> None:
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            text.set_fontfamily(_families(text.get_text()))
