"""The preview of an import: how a file is read and what it gives, with nothing stored."""

from dataclasses import dataclass, fields
from typing import Any

from endurance import DataError, DataFile
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.options import ReadOptions
from endurance.files.reading import Attempt, attempt_study
from endurance.protocols import AnyEvaluation


@dataclass
class Preview:
    options: FileOptions
    attempt: Attempt
    evaluation: AnyEvaluation | None = None
    error: DataError | None = None

    @property
    def data(self) -> DataFile | None:
        return self.attempt.data


def preview(content: bytes, choices: dict[str, Any]) -> Preview:
    """Read and evaluate a file, and keep any error in its data in the result.

    `choices` may hold any field of `ReadOptions` and of `FileOptions`, a `change` and a `standard`.
    """
    if change := choices.get("change"):
        choices = choices | vars(change.system.line) | {"limit_k": change.limit_k}
    if standard := choices.get("standard"):
        choices = choices | {"profile": standard.profile}
    given = {name: value for name, value in choices.items() if value not in (None, "")}
    options = FileOptions(**{f.name: given[f.name] for f in fields(FileOptions) if f.name in given})
    attempt = attempt_study(
        content, ReadOptions.among(given), expect_values=bool(options.end_point)
    )
    result = Preview(options, attempt)
    try:
        data = attempt.result()
        result.options = options.completed(data.settings)
        result.evaluation = evaluate_data(data, result.options)
    except DataError as error:
        result.error = error
    return result
