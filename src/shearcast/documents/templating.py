"""The Jinja environment of every page."""

from functools import cache

import jinja2

from shearcast.documents.notation import heading, number, sized, split_symbols


def new_environment() -> jinja2.Environment:
    """For a page that adds globals, which the other pages must not see."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("shearcast.documents"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        notation.__name__: notation for notation in (number, sized, heading, split_symbols)
    }
    return environment


@cache
def templates() -> jinja2.Environment:
    """The shared environment, in which each template is compiled once."""
    return new_environment()
