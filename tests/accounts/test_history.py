from datetime import date

from accounts.services import update_user


def test_a_change_is_kept_with_who_when_old_and_new(lab, call, browse):
    oven = lab.oven(calibrated_on=date(2020, 3, 1))
    admin = call("admin")
    admin.patch(f"/api/v1/ovens/{oven.pk}/", {"calibrated_on": "2021-04-02"})
    changed, created = admin.get(f"/api/v1/ovens/{oven.pk}/history/").json()["results"]
    assert (created["action"], created["by"], changed["by"]) == ("created", "engineer", "admin")
    assert changed["at"] > created["at"]
    assert changed["values"] == [
        {"name": "calibrated_on", "old": "2020-03-01", "new": "2021-04-02"}
    ]
    page = browse("viewer").get(oven.get_absolute_url())
    assert "<del>1 Mar 2020</del> → <ins>2 Apr 2021</ins>" in page.text


def test_saving_the_same_values_records_nothing(lab, api):
    url = f"/api/v1/holders/{lab.holder().pk}/"
    assert api.patch(url, api.get(url).json()).status_code == 200
    assert api.get(f"{url}history/").json()["count"] == 1


def test_a_new_password_is_noted_without_its_hash(people, call):
    user = update_user(actor=people["admin"], user=people["viewer"], password="twisted-pair-172")
    latest = call("admin").get(f"/api/v1/users/{user.pk}/history/").json()["results"][0]
    assert (latest["reason"], latest["values"]) == ("New password", [])
