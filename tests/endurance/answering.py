"""Reading a file as its user would, by answering each question."""

from endurance.files.options import ReadOptions
from endurance.files.questions import AmbiguityError
from endurance.files.reading import attempt_study


def answered(content, *answers):
    """Each answer is the label of a choice, and the file must ask just so many questions."""
    content = content if isinstance(content, bytes) else content.encode()
    options = ReadOptions()
    for answer in answers:
        question = attempt_study(content, options).error
        assert isinstance(question, AmbiguityError), question
        (choice,) = (each for each in question.choices if each.label == answer)
        options = options.answered(choice)
    return attempt_study(content, options).result()


def lives(data):
    return sorted(
        (s.temperature_c, round(x.hours, 6), x.failed) for s in data.sets for x in s.lives
    )
