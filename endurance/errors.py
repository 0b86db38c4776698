class DataError(ValueError):
    """Data that cannot be used. Each problem is a sentence for the person who supplied it."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class NoResultError(ArithmeticError):
    """Sound data from which a figure cannot be had. The message is the reason that users read."""
