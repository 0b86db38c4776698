from concurrent.futures import ThreadPoolExecutor
from functools import partial


def at_once(request, arguments):
    with ThreadPoolExecutor(len(arguments)) as pool:
        return sorted(answer.status_code for answer in pool.map(request, arguments))


def test_writers_that_meet_store_one_record(site):
    api = site.api()
    study, specimen_set = api.study_with_set()
    assert at_once(lambda _: api.cycle(specimen_set, 1, [1]), range(16)) == [200] * 15 + [201]
    assert (
        at_once(lambda h: api.cycle(specimen_set, 2, [2], hours=h), range(330, 346))
        == [201] + [409] * 15
    )
    assert api.fresh_evaluation(study)["sets"][0]["failed"] == 2

    holder = api.create("holders/", code="H-1", capacity=11)
    new_set = {"temperature_c": 200, "specimens": 11, "holder": holder}
    studies = [api.study() for _ in range(4)]
    claims = at_once(lambda each: api.post("sets/", study=each, **new_set), studies)
    assert claims == [201, 400, 400, 400]
    assert at_once(lambda _: api.post("ovens/", code="OV-1"), range(4)) == [201, 400, 400, 400]

    # Each entry takes the other study's set out of the oven too, so each needs both locks.
    shared = {
        "oven": api.create("ovens/", code="OV-2"),
        "holder": api.create("holders/", code="H-2", capacity=22),
    }
    pair = [api.create("sets/", study=each, **new_set | shared) for each in studies[:2]]
    for number in range(1, 9):
        assert api.post(f"sets/{pair[0]}/load/").ok
        assert at_once(partial(api.cycle, number=number), pair) == [201, 201]


def test_repeats_that_race_store_one_record_and_get_one_answer(site):
    api = site.api()
    study = api.study()
    headers = api.options["headers"]
    for n, (route, body) in enumerate(
        [
            ("studies/", {"title": "Twice", "wire_batch": 1, "expected_ti": 185}),
            ("sets/", {"study": study, "temperature_c": 200, "specimens": 11}),
        ]
    ):
        before = api.get(route)["count"]
        headers["Idempotency-Key"] = f"key {n}"
        with ThreadPoolExecutor(8) as pool:
            answers = [x.result() for x in [pool.submit(api.post, route, **body) for _ in range(8)]]
        assert {(each.status_code, each.text) for each in answers} == {(201, answers[0].text)}
        assert sum("Idempotent-Replayed" in each.headers for each in answers) == 7
        assert api.get(route)["count"] == before + 1
