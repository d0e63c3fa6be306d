"""From a file's bytes to text."""

from contextlib import suppress
from typing import NamedTuple

from shearcast.core.errors import InputError

ENCODINGS = (
    *("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
    *("cp1252", "cp1251", "gb18030", "cp932"),
)


class Decoded(NamedTuple):
    text: str
    guessed_code_page: str | None = None


def decoded(content: bytes, name: str, encoding: str | None) -> Decoded:
    """In the `encoding` that the user gives, or else in the one that chardet finds."""
    if encoding:
        try:
            return Decoded(content.decode(encoding).removeprefix("\ufeff"))
        except LookupError:
            raise InputError(
                f"there is no encoding {encoding!r}; examples are cp1250, cp1251 and cp932"
            ) from None
        except UnicodeError:
            raise InputError(f"{name}: this is not {encoding} text") from None
    # Loading chardet takes a fifth as long as `import pandas`, which UTF-8 is spared. Zero bytes may be UTF-16.
    if b"\0" not in content:
        with suppress(UnicodeError):
            return Decoded(content.decode("utf-8-sig"))
    import chardet

    detection = chardet.detect(
        content, include_encodings=ENCODINGS, max_bytes=len(content), compat_names=False
    )
    encoding = detection["encoding"] or "cp1252"
    return Decoded(content.decode(encoding, "replace"), None if encoding.startswith("utf") else encoding)
