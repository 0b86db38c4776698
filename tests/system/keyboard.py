"""Keys that carry their own times, so that a busy machine cannot turn a scanner into a hand."""

import time
from itertools import accumulate

SCANNER_MS = 5
HAND_MS = 150


def _send(page, text, gaps_ms):
    """Types the text, with these gaps between its keys. A newline is Enter."""
    session = page.context.new_cdp_session(page)
    # The times run on from now, as Chromium gives every key from before the page's start one time.
    start = time.time()
    for character, ms in zip(text, accumulate(gaps_ms, initial=0), strict=True):
        key = {"key": character, "text": character}
        if character == "\n":
            key = {"key": "Enter", "text": "\r", "windowsVirtualKeyCode": 13}
        event = {"type": "keyDown", "timestamp": start + ms / 1000, **key}
        session.send("Input.dispatchKeyEvent", event)


def request_after(page, text, gaps_ms):
    """Types the text and Enter, waits for the next page, and returns what was asked for first."""
    with page.expect_navigation() as navigation:
        _send(page, f"{text}\n", gaps_ms)
    request = navigation.value.request
    while request.redirected_from:
        request = request.redirected_from
    return request


def scan(page, text):
    request_after(page, text, [SCANNER_MS] * len(text))
