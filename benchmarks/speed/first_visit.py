"""A dashboard in Chromium on a slow line, at a first visit and at the next."""

import time
from typing import Any, NamedTuple

from playwright.sync_api import Page, sync_playwright

from benchmarks.speed.laboratory import Laboratory
from tests.needs import program

BITS_A_SECOND = 10_000_000
LATENCY_MS = 20
_FIRST_PAINT = "performance.getEntriesByName('first-contentful-paint')[0].startTime"


class Visit(NamedTuple):
    megabytes: float
    readable_s: float
    graphs_s: float


def visits(lab: Laboratory) -> list[Visit]:
    study = lab.oldest_running_study
    name, _, value = lab.cookie.partition("=")
    with sync_playwright() as playwright:
        executable = program("chromium-headless-shell", "chromium")
        # Without a graphics card, Chromium would spend the time on emulating one.
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])
        context = browser.new_context()
        context.add_cookies([{"name": name, "value": value, "url": lab.site.url}])
        page, sizes = context.new_page(), list[Any]()
        network = context.new_cdp_session(page)
        network.on(
            "Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"])
        )
        network.send("Network.enable")
        speeds = dict.fromkeys(("downloadThroughput", "uploadThroughput"), BITS_A_SECOND / 8)
        line = {"offline": False, "latency": LATENCY_MS, **speeds}
        network.send("Network.emulateNetworkConditions", line)
        return [_visit(page, f"{lab.site.url}/studies/{study}/", sizes) for _ in range(2)]


def _visit(page: Page, url: str, sizes: list[Any]) -> Visit:
    page.goto("about:blank")
    sizes.clear()
    began = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.locator(".graph .main-svg").first.wait_for()
    graphs_s = time.perf_counter() - began
    # The result is in the page's own HTML, so it is there at the first paint.
    return Visit(sum(sizes) / 1e6, page.evaluate(_FIRST_PAINT) / 1000, graphs_s)
