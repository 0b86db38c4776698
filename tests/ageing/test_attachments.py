import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.pictures import black_picture, png


@pytest.mark.parametrize(
    ("name", "content", "content_type", "disposition"),
    [
        ("pair.dat", png(), "image/png", "inline"),
        ("pair.png", b"<script>alert(1)</script>", "application/octet-stream", "attachment"),
        (
            "pair.svg",
            b'<svg xmlns="http://www.w3.org/2000/svg"/>',
            "application/octet-stream",
            "attachment",
        ),
        ("pair.bmp", black_picture("BMP"), "application/octet-stream", "attachment"),
        # A small file that would take a browser 400 MB to show.
        ("huge.png", black_picture("PNG", 10_000), "application/octet-stream", "attachment"),
    ],
    ids=["picture", "page", "drawing", "other format", "huge picture"],
)
def test_only_a_real_picture_is_shown(lab, api, browse, name, content, content_type, disposition):
    body = {"file": SimpleUploadedFile(name, content), "study": lab.study().pk}
    made = api.post("/api/v1/attachments/", body, format="multipart").json()
    served = browse("viewer").get(f"/attachments/{made['id']}/")
    assert (served.content, served["Content-Type"]) == (content, content_type)
    assert served["Content-Disposition"].startswith(disposition)
    assert served["Cache-Control"] == "private, no-store"
    assert (served["X-Content-Type-Options"], served["Content-Security-Policy"]) == (
        "nosniff",
        "sandbox",
    )


def test_a_file_shows_with_its_owner_and_in_the_studys_timeline(lab, browse):
    technician, cycle, oven = browse("technician"), lab.cycle(lab.set()), lab.oven()
    for route, owner in (("cycles", cycle), ("calibrations", lab.calibration(oven=oven))):
        body = {"file": SimpleUploadedFile(f"{route}.png", png()), "note": "=Cracked"}
        assert (
            f"{route}.png</a>: =Cracked"
            in technician.post(f"/{route}/{owner.pk}/attach/", body, follow=True).text
        )
    study = f"/studies/{cycle.specimen_set.study_id}"
    assert "Cycle 1 at 220 °C" in technician.get(f"{study}/files/").text
    timeline = technician.get(f"{study}/history.csv").text
    assert "technician,An attachment,created,what it shows,none,'=Cracked" in timeline
    assert "technician,Cycle 1 at 220 °C,created,hours in the oven,none,336" in timeline
