"""A random sheet as a file, with the answers that its writer would give."""

import random

from endurance.files.layout import Column, LabelledRow, Title
from endurance.files.options import named_values
from tests.endurance.known_studies import known_study
from tests.endurance.random_sheets import LAYOUTS, Writer
from tests.spreadsheets import delimited, workbook

_RIGHT_ROLES = {
    "temperature": {"temperature"},
    "ageing": {"temperature"},
    "life": {"time"},
    "time": {"time"},
    "specimen": {"specimen", "ignore"},
    "specimens": {"count", "specimens"},
    "cycle": {"cycle", "ignore"},
    "length": {"cycle_length"},
    "failed in": {"cycle"},
    "failed": {"failed"},
    "so far": {"total_failed"},
    "remaining": {"remaining"},
    "positions": {"failed_positions"},
    "status": {"status"},
    "in": {"date_in"},
    "out": {"date"},
}


class RandomFile:
    def __init__(self, seed):
        rng = random.Random(seed)
        self.sets = known_study(rng)
        self.writer = Writer(rng, self.sets)
        self.layout = LAYOUTS[seed % len(LAYOUTS)]
        self.sheets = self.layout(self.writer)
        delimiter, decimal = rng.choice([(";", ","), ("\t", "."), ("|", ".")])
        if len(self.sheets) > 1 or rng.random() < 0.05:
            self.content = workbook(**self.sheets)
        else:
            self.content = delimited(self.sheets["Results"], delimiter, decimal).encode()

    def is_right(self, choice, attempt):
        writer = self.writer
        failed, passed = writer.marks if "bench" in self.layout.__name__ else writer.fates
        truth = {
            "time_unit": writer.unit,
            "status_one": "failed" if failed == 1 else "censored",
            "cycle_hours": "total" if writer.times == "total" else "each",
            "cycle_number": "failed",
            "dates": "day-first",
        }
        if choice.option in truth:
            return choice.values == (truth[choice.option],)
        said = named_values(choice.values).items()
        if choice.option == "mark":
            marks = {str(failed).lower(): "failed", str(passed).lower(): "passed"}
            return all(marks.get(x.replace("(empty)", "")) == meaning for x, meaning in said)
        parts = {
            draft.key(part): part
            for draft in attempt.proposal.drafts
            for part in draft.parts
            if isinstance(part, {"column": Column, "row": LabelledRow}.get(choice.option, Title))
        }
        return all(key in parts and role in self._roles(parts[key]) for key, role in said)

    def _roles(self, part):
        words = self.writer.words
        keys = [key for key in words if part.name.lower().startswith(words[key].lower())]
        key = max(keys, key=lambda each: len(words[each]), default=None)
        if isinstance(part, Column) and part.name.endswith(" °C"):
            return {"cycle" if "cycle" in self.layout.__name__ else "time"}
        if isinstance(part, LabelledRow) and key in {"specimen", "cycle"}:
            return {"cycle" if key == "specimen" else "specimen"}
        if isinstance(part, LabelledRow) and not part.name:
            return {"data"}
        if part.name == "# °C":
            return {"temperature"}
        if isinstance(part, LabelledRow) and key == "remaining":
            return {"ignore"}
        return _RIGHT_ROLES.get(key, {"ignore"})
