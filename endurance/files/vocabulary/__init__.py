"""The words that headers, titles and marks are written in: one model-written list a language.

A language's file has the tables below. Each entry is a comma-separated list of words or phrases,
which are matched without regard to case, accents or the width of characters.

- `concepts`: what a word says of its column, row or title. `en.toml` explains each.
- `units`: spellings that name a unit wherever they stand.
- `short_units`: spellings that are also other words, and count only where a unit is expected.
- `marks`: whole cells that say failed, passed, withdrawn, yes, no, am or pm.
- `months`: the beginnings of each month's names.
"""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path

Term = tuple[str, ...]

_CJK = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_CJK}]|[^\W\d{_CJK}]+|\d+|%|#")
_GLUED = re.compile(r"\b(temp|temperature|time|voltage)(c|f|k|h|hrs|hours|min|days|kv|v)\b")
_GLUED_VOLTS = re.compile(r"\b(k?v)(rms|ac|dc|pp|pk|peak|eff)\b")
# The degree sign as its look-alikes, and as other code pages leave it.
_DEGREE = re.compile(r"(Â?[°º˚ø¡\ufffd]|\b[Dd]eg(rees?)?\.? ?|(?<![^\W\d])o(?=[CF]))(?= ?[CFcf]\b)")
_PLAIN_LETTERS = str.maketrans("ıłß", "ils")
_LONGEST_TEXT = 300


def words(text: str) -> list[str]:
    """Split text into lower-case words without accents; "TempC" and "Temp (°C)" give temp, c.

    Chinese and Japanese have no spaces, so each of their characters is a word.
    """
    text = re.sub(r"\b[Nn]\.? ?[°º]", " # ", text[:_LONGEST_TEXT])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _DEGREE.sub(" ", text))
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    plain = plain.lower().translate(_PLAIN_LETTERS)
    plain = re.sub(r"(k?v)[ _]?(/|per|_)[ _]?mm", r" \1mm ", plain).replace("_", " ")
    return _WORD.findall(_GLUED_VOLTS.sub(r"\1", _GLUED.sub(r"\1 \2", plain)))


def terms(text: str) -> list[Term]:
    """Split text into the longest phrases that the vocabulary knows, and single other words."""
    found = words(text)
    known, longest = _known_terms()
    split = []
    while found:
        lengths = range(min(len(found), longest), 1, -1)
        length = next((n for n in lengths if tuple(found[:n]) in known), 1)
        split.append(tuple(found[:length]))
        del found[:length]
    return split


@lru_cache(maxsize=4096)
def concepts(text: str) -> frozenset[str]:
    """Return the concepts that the words of a text stand for."""
    return frozenset(each for term in terms(text) for each in entries("concepts").get(term, ()))


def known_words(text: str) -> list[Term]:
    """Return the terms of a text that a language lists, but not those too short to be telling."""
    known = (term for term in terms(text) if term in _known_terms()[0])
    return [term for term in known if len(word := "".join(term)) > 2 or not word.isascii()]


def unknown_words(text: str) -> list[str]:
    """Return the words of a text that no language lists, without numbers and Latin initials."""
    unknown = (term[0] for term in terms(text) if term not in _known_terms()[0])
    return [word for word in unknown if word.isalpha() and (len(word) > 1 or not word.isascii())]


@lru_cache(maxsize=4096)
def mark_key(text: str) -> str:
    """Return a mark in the spelling under which it is looked up, such as "nok" for "N.OK"."""
    return " ".join(re.sub(r"\.(?!\d)", "", unicodedata.normalize("NFKC", text).lower()).split())


@lru_cache(maxsize=4096)
def mark_meanings(text: str) -> frozenset[str]:
    """Return what a cell means as a mark, in any of the languages."""
    return frozenset(entries("marks").get(_mark_term(text), ()))


def month_number(name: str) -> int | None:
    """Return the number of the month whose name begins like this one."""
    word = "".join(words(name))
    starts = ((word[:length],) for length in (4, 3))
    return next((int(min(entries("months")[x])) for x in starts if x in entries("months")), None)


@cache
def entries(table: str) -> Mapping[Term, set[str]]:
    """Return the keys under which each term stands in one table of any language."""
    found = defaultdict(set)
    for key, spelling in _spellings(table):
        found[_mark_term(spelling) if table == "marks" else tuple(words(spelling))].add(key)
    return dict(found)


def _mark_term(text: str) -> Term:
    # Signs such as a tick have no words, and a sign beside a word may change its meaning.
    key = mark_key(text)
    return tuple(words(key)) if re.fullmatch(r"[\w -]*\w", key) else (key,)


def _spellings(table: str) -> Iterator[tuple[str, str]]:
    for language in _languages():
        for key, listed in language.get(table, {}).items():
            yield from ((key, each.strip()) for each in listed.split(","))


@cache
def _languages() -> list[dict[str, dict[str, str]]]:
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


@cache
def _known_terms() -> tuple[frozenset[Term], int]:
    known = frozenset(x for table in ("concepts", "units", "short_units") for x in entries(table))
    return known, max(map(len, known))
