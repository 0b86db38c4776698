class DataError(ValueError):
    """Data that cannot be used. Each problem is a sentence for the person who supplied it."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems
