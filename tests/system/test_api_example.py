import re

import pytest

from tests.system.processes import ROOT


@pytest.mark.smoke
@pytest.mark.any_database
def test_the_example_of_the_api_page_runs(site):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)
    site.env |= {"SITE": site.url, "TOKEN": site.api().token}
    done = site.run("python", "-c", example)
    assert done.stdout == "valid 191.8\n", done.stderr
