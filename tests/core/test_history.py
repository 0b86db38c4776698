from datetime import date

from accounts.services import update_user


def test_a_change_is_kept_with_who_when_old_and_new(lab, call, browse):
    calibration, admin = lab.calibration(oven=lab.oven(), due_on=date(2021, 3, 1)), call("admin")
    url = f"/api/v1/calibrations/{calibration.pk}/"
    admin.patch(url, {"due_on": "2021-04-02", "reason": "Misread"})
    changed, created = admin.get(f"{url}history/").json()["results"]
    assert (created["action"], created["by"], changed["by"]) == ("created", "engineer", "admin")
    assert changed["at"] > created["at"]
    assert changed["values"] == [{"name": "due_on", "old": "2021-03-01", "new": "2021-04-02"}]
    page = browse("viewer").get(calibration.get_absolute_url())
    assert "<del>1 Mar 2021</del> → <ins>2 Apr 2021</ins>" in page.text


def test_saving_the_same_values_records_nothing(lab, api):
    url = f"/api/v1/holders/{lab.holder().pk}/"
    assert api.patch(url, api.get(url).json()).status_code == 200
    assert api.get(f"{url}history/").json()["count"] == 1


def test_a_new_password_is_noted_without_its_hash(people, call):
    user = update_user(actor=people["admin"], user=people["viewer"], password="twisted-pair-172")
    latest = call("admin").get(f"/api/v1/users/{user.pk}/history/").json()["results"][0]
    assert (latest["reason"], latest["values"]) == ("New password", [])
