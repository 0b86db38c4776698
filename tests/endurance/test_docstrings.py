"""Every public name in `endurance` is described, in words that stand without the name."""

import ast
import re
from itertools import pairwise
from pathlib import Path

import endurance

PACKAGE = Path(endurance.__file__).parent
# A docstring that starts like this continues its name, and says nothing by itself.
FRAGMENT = re.compile(r"(And|At|By|For|In|Its|Of|Only|Or|That|With|Without)\b")


def modules():
    for path in sorted(PACKAGE.rglob("*.py")):
        yield str(path.relative_to(PACKAGE)), ast.parse(path.read_text(encoding="utf-8"))


def public_definitions(name, node):
    yield name, node
    if not isinstance(node, ast.FunctionDef):
        for child in node.body:
            if isinstance(child, ast.FunctionDef | ast.ClassDef) and child.name[0] != "_":
                yield from public_definitions(f"{name}:{child.name}", child)


def docstrings(module):
    """Yield the docstrings of a module and of all within it, private names and fields included."""
    for node in ast.walk(module):
        if not isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            continue
        if text := ast.get_docstring(node):
            yield text
        for before, after in pairwise(node.body):
            match before, after:
                case ast.Assign() | ast.AnnAssign(), ast.Expr(ast.Constant(str(text))):
                    yield text


def test_every_module_and_every_public_class_and_function_has_a_docstring():
    found = dict(each for name, module in modules() for each in public_definitions(name, module))
    assert "line.py:Line:temperature_c" in found
    assert [name for name, node in found.items() if not ast.get_docstring(node)] == []


def test_a_docstring_starts_with_a_line_that_ends_in_a_full_stop_and_is_no_fragment():
    summaries = [text.splitlines()[0] for _, module in modules() for text in docstrings(module)]
    assert "The place on the specimen at which it failed." in summaries
    assert [each for each in summaries if FRAGMENT.match(each) or not each.endswith(".")] == []
