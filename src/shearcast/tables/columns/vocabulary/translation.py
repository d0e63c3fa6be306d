"""Other languages' words as the vocabulary's English ones. What is not known stays as it is."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import product

from shearcast.tables.columns.vocabulary import content_of

_WORD = "[\u3040-\u30ff\u3400-\u9fff]{1,40}|[\u0430-\u0451]{1,40}|[a-zß-öù-ÿœ]{1,40}"
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_LONGEST_PHRASE = 3


class Languages:
    def __init__(self) -> None:
        content = content_of("languages")
        self.variants = str.maketrans(dict(content["variants"].split()))
        self.endings = {"", *self.plain(content["endings"]).split()}
        self.forms = {
            words: meaning
            for meaning, forms in content["words"].items()
            for form in {*self.plain(forms).split(), *self.plain(forms.translate(_UMLAUTS)).split()}
            for words in product(*(slot.split("|") for slot in form.split("_")))
        }
        self.words = {word for words in self.forms for word in words}
        small = "|".join(content["small"].split()).replace("'", "(?=['\u2019])")
        self.small = re.compile(
            rf"(?i)(?:^(?=[a-z]{{3}})|(?<=[^\s/_])[ _])(?:(?:{small})[ _'\u2019]){{1,3}}(?=[\d ]{{0,4}}({_WORD}))"
        )

    def plain(self, text: str) -> str:
        """Without case and accents, and in simplified characters."""
        letters = unicodedata.normalize("NFD", text.casefold().translate(self.variants))
        return re.sub("[\u0300-\u036f]", "", letters)


languages = cache(Languages)


@lru_cache(maxsize=65536)
def _spellings(word: str) -> list[str]:
    """How the forms write this word: whole, or as a stem."""
    known = languages()
    word = known.plain(word)
    stems = (f"{word[:size]}*" for size in range(len(word), 1, -1) if word[size:] in known.endings)
    return [spelling for spelling in (word, *stems) if spelling in known.words]


@lru_cache(maxsize=65536)
def _parts(word: str) -> list[str]:
    """The known words of a compound, if it has no others. A script without spaces may have others."""
    shortest = 1 if word >= "\u3040" else 3
    if _spellings(word) or len(word) == shortest == 1:
        return [word]
    for size in range(len(word) - shortest, shortest - 1, -1):
        if _spellings(word[:size]) and (rest := _parts(word[size:])):
            return [word[:size], *rest]
    return [word[0], *_parts(word[1:])] if shortest == 1 else []


def _first_phrase(words: list[str]) -> tuple[int, str]:
    """How many of the first words make the longest form, and what they become."""
    forms = languages().forms
    spelt = (form for size in range(len(words), 0, -1) for form in product(*map(_spellings, words[:size])))
    return next(((len(form), f"\0{forms[form]}\0") for form in spelt if form in forms), (1, words[0]))


def english(text: str) -> str:
    """`Bügelabstand s (мм)` as `stirrup spacing s (mm)`."""
    if not any(map(_parts, re.findall(f"(?i){_WORD}", text))):
        return text
    text = languages().small.sub(lambda small: " " if _parts(small[1]) else small[0], text)
    pieces = re.split(f"(?i)({_WORD})", text)
    gaps, words = [pieces[0]], list[str]()
    for word, gap in zip(pieces[1::2], pieces[2::2], strict=True):
        words += _parts(word) or [word]
        gaps += [""] * (len(words) - len(gaps)) + [gap]
    translated, start = [gaps[0]], 0
    while start < len(words):
        size, meaning = _first_phrase(words[start : start + _LONGEST_PHRASE])
        start += size
        translated += [meaning, gaps[start]]
    return re.sub(r"(?<=\w)\0+(?=\w)", " ", "".join(translated)).replace("\0", "")
