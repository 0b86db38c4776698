"""The preview of an import: how a file is read and what it gives, with nothing stored."""

from dataclasses import dataclass, field, fields
from typing import Any

from endurance import DataError, DataFile
from endurance.files import find_tables, read_tables
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.layout import open_sheets
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.table import Table
from endurance.protocols import AnyEvaluation


@dataclass
class Preview:
    options: FileOptions
    sheets: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    data: DataFile | None = None
    evaluation: AnyEvaluation | None = None
    error: DataError | None = None

    @property
    def question(self) -> AmbiguityError | None:
        return self.error if isinstance(self.error, AmbiguityError) else None


def preview(content: bytes, choices: dict[str, Any]) -> Preview:
    """Read and evaluate a file, and keep any error in its data in the result.

    `choices` may hold any field of `ReadOptions` and of `FileOptions`, a `change` and a `standard`.
    """
    if change := choices.get("change"):
        choices = choices | vars(change.system.line) | {"limit_k": change.limit_k}
    if standard := choices.get("standard"):
        choices = choices | {"profile": standard.profile}
    given = {name: value for name, value in choices.items() if value not in (None, "")}
    reading, calculation = (
        {f.name: given[f.name] for f in fields(kind) if f.name in given}
        for kind in (ReadOptions, FileOptions)
    )
    result = Preview(FileOptions(**calculation))
    try:
        sheets = open_sheets(content)
        result.sheets = [each.name for each in sheets]
        result.tables = find_tables(sheets, ReadOptions(**reading))
        result.data = read_tables(result.tables, expect_values=bool(result.options.end_point))
        result.options = result.options.completed(result.data.settings)
        result.evaluation = evaluate_data(result.data, result.options)
    except DataError as error:
        result.error = error
    return result
