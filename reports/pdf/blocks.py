"""The pieces that report.typ can set. Their text reaches Typst as data, never as markup."""

from collections.abc import Sequence
from typing import Any

Block = dict[str, Any]


def section(title: str, *content: Block) -> list[Block]:
    return [{"kind": "heading", "text": title}, *content]


def text(words: str) -> Block:
    return {"kind": "text", "text": words}


def facts(pairs: Sequence[tuple[str, str]]) -> Block:
    return {"kind": "facts", "pairs": pairs}


def table(columns: Sequence[str], rows: Sequence[Sequence[str]], *, figures: int = 0) -> Block:
    """The first `figures` columns are aligned to the right."""
    return {"kind": "table", "columns": columns, "rows": rows, "figures": figures}


def graph(svg: str, description: str) -> Block:
    return {"kind": "graph", "svg": svg, "description": description}


def result(*, valid: bool, word: str, value: str, explanation: str) -> Block:
    return {"kind": "result", "valid": valid, "word": word, "value": value, "text": explanation}
