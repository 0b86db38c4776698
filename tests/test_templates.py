"""The layout of the HTML templates, which no linter checks."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
MAX_LINE_LENGTH = 120


def test_no_line_of_an_html_template_is_too_long():
    paths = [*ROOT.glob("templates/**/*.html"), *ROOT.glob("reports/*/jinja2/**/*.html")]
    assert ROOT / "templates/base.html" in paths
    too_long = [
        f"{path.relative_to(ROOT)}:{number} has {len(line)} characters"
        for path in paths
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1)
        if len(line) > MAX_LINE_LENGTH
    ]
    assert too_long == []
