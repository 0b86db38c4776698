from contextlib import contextmanager

import pytest
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError


@contextmanager
def refused(words, at=NON_FIELD_ERRORS):
    """Expects a service to refuse, with `words` in its message at the field `at`."""
    with pytest.raises(ValidationError) as refusal:
        yield
    problems = ValidationError(refusal.value.update_error_dict({})).message_dict
    assert words in " ".join(problems.get(at, [])), problems
