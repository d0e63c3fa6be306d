"""Drawings and charts from SVG templates. Text is escaped and stays text, so a browser sets it in any script.

The three charts (all models, along a member, the page's curve) are templates too, because Matplotlib costs too
much where they are drawn. With fixed margins, no layout engine and few artists, it took this many times the CPU
time: 1.4 for each edit of a beam on the page; 1.6 for `design --out` on one member, and 2.1 on twenty; 1.6 for a
sheet of two beams at design level, and 1.2 for one of twenty at mean level.
"""

from typing import Any

import jinja2
from markupsafe import Markup

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("shearcast.report"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def svg(template: str, /, **values: Any) -> Markup:
    return Markup(_TEMPLATES.get_template(template).render(**values))
