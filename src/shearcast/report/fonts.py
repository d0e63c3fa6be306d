"""A user's text in a picture, in whichever installed fonts have its letters."""

import logging
from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font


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


def lettering(text: str) -> tuple[str, dict[str, Any]]:
    """The text and Matplotlib's settings for it. A letter that no font has is written as its code, not as a box."""
    fonts = {letter: _font_for(letter) for letter in text if not letter.isascii()}
    families = []
    for path in dict.fromkeys(filter(None, fonts.values())):
        font_manager.fontManager.addfont(path)
        families.append(FT2Font(path).family_name)
    if missing := [letter for letter, path in fonts.items() if path is None]:
        logging.getLogger("shearcast").warning(
            "no installed font has %s, so the pictures show codes; install the Noto fonts", "".join(missing)
        )
    written = "".join(f"[U+{ord(letter):04X}]" if letter in missing else letter for letter in text)
    return written, {"family": [*rcParams["font.family"], *families], "parse_math": False}
