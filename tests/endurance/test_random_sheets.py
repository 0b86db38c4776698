"""Whatever the layout and the words, a known study gives its TI, or a question on the way to it."""

import os

import pytest

from endurance import evaluate_wire
from endurance.files.layout import Layout
from endurance.files.options import ReadOptions
from endurance.files.questions import AmbiguityError
from endurance.files.reading import attempt_study
from tests.endurance.answering import lives
from tests.endurance.known_studies import known_ti
from tests.endurance.random_files import RandomFile
from tests.endurance.random_sheets import LAYOUTS

pytestmark = pytest.mark.any_database

SHEETS = int(os.environ.get("LABAPP_SHEETS", 120))
MOST_QUESTIONS = 12


def read_with_answers(file):
    """Answers each question as the file's writer would."""
    options = ReadOptions()
    for _ in range(MOST_QUESTIONS):
        attempt = attempt_study(file.content, options)
        if attempt.data:
            return attempt
        assert isinstance(attempt.error, AmbiguityError), attempt.error
        right = [each for each in attempt.error.choices if file.is_right(each, attempt)]
        assert right, f"No choice is right: {attempt.error}"
        options = options.answered(right[0])
    pytest.fail(f"The questions do not end: {attempt.error}")


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda each: each.__name__)
def test_a_random_sheet_is_read_rightly_or_asked_about(layout):
    for seed in range(LAYOUTS.index(layout), SHEETS, len(LAYOUTS)):
        print("seed", seed)
        file = RandomFile(seed)
        attempt = read_with_answers(file)
        known = sorted(
            (s.temperature_c, s.life_h(x), bool(x)) for s in file.sets for x in s.failed_in
        )
        assert lives(attempt.data) == known
        assert evaluate_wire(attempt.data.sets).ti == pytest.approx(known_ti(file.sets))
        # The saved layout needs no answers: not for this file, and not for another like it.
        saved = Layout.parse(attempt.layout.as_json())
        for layout_given in (saved, saved.for_other_files()):
            again = attempt_study(file.content, ReadOptions(layout=layout_given))
            assert lives(again.result()) == known
