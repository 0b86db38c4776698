"""Notifications from the running program, to a mail server that the test starts."""

from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

import pytest

from tests.system.processes import eventually


class Conversation(StreamRequestHandler):
    """As much of SMTP as one message needs. It turns away mail for anyone called `full`."""

    def handle(self):
        self.wfile.write(b"220 Ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 Go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.messages.append(message_from_bytes(content, policy=policy.default))
            if line.upper().startswith(b"QUIT"):
                self.wfile.write(b"221 Bye\r\n")
                return
            self.wfile.write(b"452 Mailbox full\r\n" if b"<full@" in line else b"250 OK\r\n")


@pytest.fixture
def messages(site):
    with ThreadingTCPServer(("127.0.0.1", 0), Conversation) as server:
        server.messages, server.daemon_threads = [], True
        Thread(target=server.serve_forever, daemon=True).start()
        site.env["LABAPP_SMTP_URL"] = f"smtp://127.0.0.1:{server.server_address[1]}"
        site.env["LABAPP_MAIL_FROM"] = "lab@lab.example"
        if "worker" in site.processes:
            site.kill("worker")
            site.start_celery("worker", "--concurrency", "2")
        site.kill("web")
        site.serve()
        yield server.messages
        server.shutdown()


@pytest.mark.any_database
def test_a_finding_is_mailed_at_once_and_a_refusal_shows_under_status(site, messages):
    api = site.api("admin", role="admin")
    assert api.patch(f"users/{api.get('users/me/')['id']}/", email="admin@lab.example").ok
    api.create("users/", username="full", role="viewer", email="full@lab.example")
    study = api.study()
    assert api.patch(f"studies/{study}/", followers=["full"]).ok
    hot, *_ = (
        api.create("sets/", study=study, temperature_c=c, specimens=11) for c in (240, 220, 200)
    )
    for number, failed in enumerate([[], [1, 2, 3, 4, 5, 6], [7], [8]], start=1):
        assert api.cycle(hot, number, failed, hours=96).ok
        api.fresh_evaluation(study)

    def mail_status():
        return next(each for each in api.get("status/") if each["part"] == "mail")

    eventually(lambda: messages and not mail_status()["ok"])
    assert "Mailbox full" in mail_status()["detail"]
    assert [(each["To"], each["Subject"]) for each in messages] == [
        ("admin@lab.example", f"Study {study}, Study: Fewer than 8 cycles (240 °C)")
    ]
