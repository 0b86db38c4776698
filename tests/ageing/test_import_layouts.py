"""Layouts on the import page and in the API: answered, changed, remembered and saved."""

import json
import re
from datetime import UTC, date, datetime
from html import unescape
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from ageing.studies.models import Study
from tests.ageing.test_imports import send
from tests.spreadsheets import far_ods

SAMPLES = Path(__file__).parents[1] / "files/samples"
NONSENSE = "qq,zz\n200,5\n220,2\n"
SAID = "?column_A=temperature&column_B=time:d"


def link(page, text):
    found = re.search(rf'href="([^"]*)">{re.escape(text)}</a>', page.text)
    assert found, f"no link {text}"
    return page.request["PATH_INFO"] * found[1].startswith("?") + unescape(found[1])


def hours_in(page):
    data = page.context["view"].file_preview.data
    return data and [life.hours for each in data.sets for life in each.lives]


def store(browser, lab, url):
    answer = browser.post(url, {"title": "Old", "wire_batch": lab.batch().pk, "again": True})
    assert answer.status_code == 302, answer.context["form"].errors
    return Study.objects.latest("pk")


def test_a_question_is_answered_by_a_link_and_can_be_taken_back(lab, browse):
    engineer = browse("engineer")
    content = "200 °C\nPair,Hours\n1,5\n\n200 °C\nPair,Hours\n1,6"
    page = engineer.get(lab.upload(content).get_absolute_url())
    assert "Keep it as a study" not in page.text
    answered = engineer.get(link(page, "Leave out the table at row 2"))
    assert hours_in(answered) == [6]
    assert "may be of different studies" in engineer.get(link(answered, "Take it back")).text


def test_the_meaning_of_a_known_mark_can_be_changed(lab, browse):
    engineer = browse("engineer")
    url = lab.upload("Temp,Hours,Status\n200,5,x\n200,6,F\n200,7,S").get_absolute_url()
    assert 'name="mark_x"' in engineer.get(url).text
    (specimens,) = engineer.get(f"{url}?mark_x=passed").context["view"].file_preview.data.sets
    assert [life.failed for life in specimens.lives] == [False, True, False]


def test_each_temperature_has_a_field_for_its_cycle_length(lab, browse):
    engineer = browse("engineer")
    url = lab.upload("Cycles to failure\nPair,200 °C,220 °C\n1,2,8").get_absolute_url()
    names = [name for name, _, _ in engineer.get(url).context["view"].grid.given]
    said = engineer.post(url, {"read": "1", **dict(zip(names, ("100", "2 d"), strict=True))})
    assert hours_in(engineer.get(said.url)) == [150, 360]


def test_the_survivors_that_were_named_are_stored_as_such(lab, browse, api):
    engineer = browse("engineer")
    url = lab.upload("200 °C\nPair,Hours\n1,500\n2,600\n1 of 2 failed").get_absolute_url()
    study = store(engineer, lab, link(engineer.get(url), "Those in B4"))
    lab.evaluate(study)
    (stored,) = api.get(f"/api/v1/studies/{study.pk}/evaluation/").json()["sets"]
    assert (stored["specimens"], stored["failed"]) == (2, 1)


def test_the_grid_posts_only_what_was_changed_into_the_address(lab, browse):
    url = lab.upload(NONSENSE).get_absolute_url()
    posted = {"read": "1", "column_A": "temperature", "column_B": "", "row_2": "", "decimal": ""}
    answer = browse("engineer").post(f"{url}?column_B=time&mark_x=failed", posted)
    assert answer.url == f"{url}?mark_x=failed&column_A=temperature"
    assert not Study.objects.exists()


def test_an_answer_about_a_part_that_is_gone_does_no_harm(lab, browse):
    page = browse("engineer").get(lab.upload(NONSENSE).get_absolute_url() + SAID + "&row_99=ignore")
    assert hours_in(page) == [120, 48]


def test_a_layout_is_remembered_for_the_same_headers_until_one_is_read_afresh(lab, browse):
    engineer = browse("engineer")
    store(engineer, lab, lab.upload(NONSENSE).get_absolute_url() + SAID)
    assert hours_in(engineer.get(lab.upload("qq,yy\n180,7").get_absolute_url())) is None
    url = lab.upload("A title\nqq,zz\n180,7").get_absolute_url()
    page = engineer.get(url)
    assert hours_in(page) == [168]
    assert "It has the headers of old study.csv" in page.text
    assert lab.evaluate(store(engineer, lab, url))["sets"][0]["time_to_failure_h"] == 168

    page = engineer.get(lab.upload("qq,zz\n180,8").get_absolute_url())
    afresh = link(page, "Read it afresh")
    assert hours_in(engineer.get(afresh)) is None
    store(engineer, lab, f"{afresh}&column_A=temperature&column_B=time:weeks")
    assert hours_in(engineer.get(lab.upload("qq,zz\n180,1").get_absolute_url())) == [168]


def test_a_layout_saved_from_the_page_serves_the_api(lab, browse, api):
    engineer = browse("engineer")
    page = engineer.get(lab.upload(NONSENSE).get_absolute_url() + SAID)
    saved = engineer.get(link(page, "Save the layout"))
    assert "old study.layout.json" in saved["Content-Disposition"]
    for layout in (saved.text, SimpleUploadedFile("layout.json", saved.content)):
        found = send(api, "imports/preview", "qq,zz\n180,7", layout=layout).json()
        assert found["evaluation"]["sets"][0]["time_to_failure_h"] == 168
    made = send(api, "imports", NONSENSE, layout=saved.text, title="Old", wire_batch=lab.batch().pk)
    assert made.status_code == 201, made.json()
    assert send(api, "imports/preview", NONSENSE, layout="[]").json().keys() == {"layout"}


def test_the_api_gives_a_questions_choices_and_no_layout_that_skips_it(api):
    content = "Temp,Hours,Stav\n200,5,x\n200,6,ok"
    asked = send(api, "imports/preview", content).json()
    assert asked["question"] == "Is column C (Stav) a status?"
    assert asked["choices"][0] == {
        "label": "Failed or not",
        "option": "column",
        "values": ["C=status"],
    }
    assert (
        send(api, "imports/preview", content, layout=json.dumps(asked["layout"])).status_code == 400
    )
    assert send(api, "imports/preview", content, column="C=status").status_code == 200


def test_times_in_and_out_are_kept_as_test_dates(lab):
    study = lab.imported((SAMPLES / "dates-in-out.xlsx").read_bytes())
    first = study.sets.get(temperature_c=200).cycles.get(number=1)
    assert (first.hours, first.tested_at) == (672, datetime(2024, 2, 5, 8, tzinfo=UTC))
    result = lab.evaluate(study)
    assert (result["ti"], result["deviations"]) == (pytest.approx(186.0855, abs=1e-4), [])


def test_days_are_kept_without_a_time_and_impossible_ones_not_at_all(lab):
    study = lab.imported((SAMPLES / "failed-positions.csv").read_bytes())
    first = study.sets.get(temperature_c=200).cycles.get(number=1)
    assert (timezone.localdate(first.tested_at), first.test_time_unknown) == (
        date(2024, 2, 5),
        True,
    )
    assert "hours_contradict_times" not in [
        each["code"] for each in lab.evaluate(study)["findings"]
    ]
    future = lab.imported("Temp,n,Cycle,Hours,Failed,Date\n200,3,1,100,0,2099-01-13")
    assert future.sets.get().cycles.get().tested_at is None


@pytest.mark.parametrize(
    "name", ["side-by-side.xlsx", "marks-only-x.xlsx", "wide-cycle-numbers.xlsx"]
)
def test_a_sheet_of_blocks_is_shown_and_imported(name, lab, browse):
    engineer = browse("engineer")
    url = lab.upload((SAMPLES / name).read_bytes()).get_absolute_url()
    assert "Each column holds" in engineer.get(url).text
    assert lab.evaluate(store(engineer, lab, url))["ti"] == pytest.approx(186.0855, abs=1e-4)


def test_a_files_text_stays_text_in_the_grid_and_its_questions(lab, browse):
    hostile = "<img src=x>"
    content = f"{hostile} 200 °C\nPair;Hours;{hostile}\n1;5;{hostile}\n2;6;a\n3;7;a\n{hostile};8;a"
    page = browse("engineer").get(lab.upload(content).get_absolute_url())
    assert "&lt;img src=x&gt;" in page.text
    assert hostile not in page.text


def test_a_workbook_that_asks_for_all_the_memory_gets_a_message(lab, browse):
    assert (
        "too large an area" in browse("engineer").get(lab.upload(far_ods()).get_absolute_url()).text
    )


@pytest.mark.parametrize(
    ("content", "said", "expected"),
    [
        ("200 °C\nPair,Hours\n1,500\n2,600\n3,700\n2 of 3 failed", {"survivors": "B5"}, (2, 600)),
        (
            "Temp,Cycles passed\n200,1\n200,2\n200,3",
            {"cycle_number": "passed", "given": "cycle_length@200=100"},
            (3, 250),
        ),
    ],
)
def test_the_api_takes_survivors_passed_cycles_and_a_sets_length(api, content, said, expected):
    assert send(api, "imports/preview", content).json()["question"]
    (found,) = send(api, "imports/preview", content, **said).json()["evaluation"]["sets"]
    assert (found["failed"], found["time_to_failure_h"]) == expected
