"""Changing a study's YAML files while their comments, order and style stay."""

import re
from copy import copy
from io import StringIO
from pathlib import Path
from typing import Any

import yaml
from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.comments import CommentedMap

from shearcast.core.errors import InputError


def _codec() -> YAML:
    codec = YAML()
    codec.preserve_quotes, codec.width = True, 10_000
    codec.indent(mapping=2, sequence=4, offset=2)
    codec.representer.add_representer(
        type(None), lambda writer, _: writer.represent_scalar("tag:yaml.org,2002:null", "null")
    )
    return codec


def read(path: Path) -> tuple[str, CommentedMap]:
    """The file's text, and its content."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        content = load(text)
    except (OSError, UnicodeError, YAMLError) as error:
        raise InputError(f"{path}: cannot be read ({error})") from None
    if not isinstance(content, CommentedMap):
        raise InputError(f"{path}: it holds no `name: value` entries")
    return text, content


def load(text: str) -> Any:
    return _codec().load(text)


def dump(content: CommentedMap) -> str:
    _codec().dump(content, stream := StringIO())
    return stream.getvalue()


def _last_line(entries: CommentedMap) -> tuple[CommentedMap, str]:
    name = next(reversed(entries))
    is_block = isinstance(entries[name], CommentedMap) and not entries[name].fa.flow_style()
    return _last_line(entries[name]) if is_block else (entries, name)


def append(entries: CommentedMap, name: str, entry: CommentedMap) -> None:
    """ruamel.yaml keeps the comments above the next section with the last line, so they are moved along."""
    if entries:
        holder, last = _last_line(entries)
        if following := holder.ca.items.get(last, [None] * 4)[2]:
            beside, _, below = following.value.partition("\n")
            moved, following.value = copy(following), beside + "\n"
            moved.value = "\n" + below
            entry.ca.items[next(reversed(entry))] = [None, None, moved, None]
    entries[name] = entry


def comments(text: str) -> dict[int, str]:
    """By the number of their line, from 0. A comment is whatever lies outside all tokens."""
    outside = list(text)
    for token in yaml.scan(text):
        for position in range(token.start_mark.index, token.end_mark.index):
            outside[position] = "\n" if text[position] == "\n" else " "
    lines = enumerate(map(str.strip, "".join(outside).split("\n")))
    return {number: line for number, line in lines if line}


def load_bare(template: str) -> CommentedMap:
    """Without comments, which would otherwise go with whichever entry comes before them."""
    return load(re.sub(r"(?m)^ *#.*\n| #.*", "", template))


def keep_comments(before: str, entries: CommentedMap, former: CommentedMap, after: str) -> None:
    """Put each comment of the text `before` that the text `after` lacks above the entry that it was in or above.

    `entries` is the mapping that was changed, and `former` the same mapping as it was loaded from `before`.
    """
    lines, surviving = before.split("\n"), list(comments(after).values())
    starts = {former.lc.key(name)[0]: name for name in former if name in entries}
    indent = former.lc.key(next(iter(former)))[1]
    for number, comment in comments(before).items():
        if comment in surviving:
            surviving.remove(comment)
            continue
        subject = next((n for n in range(number, len(lines)) if lines[n].strip()[:1] not in "#"), number)
        start = max((line for line in starts if line <= subject), default=min(starts))
        entries.yaml_set_comment_before_after_key(starts[start], comment.lstrip("# "), indent)
