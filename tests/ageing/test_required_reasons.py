"""Each service that alters what was recorded refuses a blank reason itself, whatever calls it."""

import pytest

from ageing.attachments import services as attachments
from ageing.changes.services import changes, systems
from ageing.comparisons import services as comparisons
from ageing.measured import services as measured
from ageing.ovens.services import equipment, logs
from ageing.planning import services as planning
from ageing.proof.services import cycles
from ageing.studies.services import sets, specimens, stays, studies
from ageing.timed import services as timed
from ageing.voltage import services as voltage
from endurance import Step
from reports.issuing import services as issuing
from tests.clock import START
from tests.labapp.records import record_in
from tests.refusals import refused

# The service, its parameter for the record, that record's name in `ids`, and its other arguments.
CHANGES = [
    (attachments.strike_out, "attachment", "attachment", {}),
    (changes.update_change, "change", "change", {"limit_k": 6}),
    (comparisons.update_comparison, "comparison", "comparison", {"reference_ti": 170}),
    (cycles.correct_cycle, "cycle", "cycle", {"hours": 1000}),
    (cycles.strike_out_cycle, "cycle", "cycle", {}),
    (equipment.correct_interruption, "interruption", "interruption", {"cause": "Fuse"}),
    (equipment.update_calibration, "calibration", "calibration", {"certificate": "K-2"}),
    (issuing.withdraw, "submission", "submission", {}),
    (issuing.withdraw_report, "report", "report", {}),
    (logs.remove_log, "log", "log", {}),
    (logs.remove_readings, "oven", "oven", {"since": START, "until": START}),
    (measured.choose_times, "specimen_set", "measured_set", {"numbers": []}),
    (measured.correct_measurement, "measurement", "measurement", {"readings": {1: 8}}),
    (measured.record_unaged, "study", "measured", {"values": [90]}),
    (measured.strike_out_measurement, "measurement", "measurement", {}),
    (planning.correct_screening, "screening", "screening", {"rejected": [1]}),
    (sets.exclude_set, "specimen_set", "set", {}),
    (sets.include_set, "specimen_set", "set", {}),
    (sets.update_set, "specimen_set", "set", {"temperature_c": 205}),
    (specimens.reinstate_specimen, "specimen", "specimen", {}),
    (specimens.withdraw_specimen, "specimen", "specimen", {}),
    (stays.correct_stay, "stay", "stay", {"cancelled": True}),
    (studies.explain_deviation, "study", "deviating", {"code": "set_excluded"}),
    (studies.update_study, "study", "study", {"estimator": "log-mean"}),
    (systems.update_system, "system", "system", {"resin": "Polyester"}),
    (timed.record_times, "specimen_set", "level", {"times": {1: timed.TimeObservation(4, True)}}),
    (voltage.set_steps, "specimen_set", "level", {"steps": [Step(voltage=12, hours=8)]}),
    (voltage.strike_out_event, "event", "event", {}),
]


@pytest.mark.parametrize(
    ("service", "parameter", "name", "values"), CHANGES, ids=[each[0].__name__ for each in CHANGES]
)
def test_a_blank_reason_is_refused(service, parameter, name, values, ids, lab):
    # Some changes need a reason only once there are results.
    if name == "stay":
        lab.cycle(record_in(ids, "set"))
    if name == "change":
        lab.cycle(record_in(ids, "single_point").sets.first())
    with refused("Give the reason", at="reason"):
        service(actor=lab.engineer, reason=" ", **{parameter: record_in(ids, name)}, **values)
