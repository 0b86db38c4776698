"""The required items, read back out of each kind of issued report."""

import io
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfReader

from ageing.changes.services.ageing import start_full_ageing
from ageing.studies.models import Study
from endurance import __version__
from reports.issuing.pdfs import current_pdf
from reports.issuing.recheck import differences
from reports.issuing.services import issue, update_laboratory
from tests.lab import VALID_CYCLE_H
from tests.pdf import text_of
from tests.pictures import png
from tests.references import case_file, value_at
from tests.refusals import refused

pytestmark = [pytest.mark.tour, pytest.mark.any_database]

EVERYWHERE = [
    *("Coil Lab", "1 Test Road", "Customer Motor Works", "Prepared by engineer"),
    *("Authorised by admin", f"Endurance Lab {__version__}", "End of report"),
]


def specimen_set(lab, study):
    for each in study.sets.all():
        lab.age(each)
    lab.evaluate(study)
    return study


def wire(lab):
    study = lab.valid_study(wire_batch=lab.batch(thermal_class=200, varnish="Alkyd"))
    lab.calibration(oven=study.sets.first().oven, due_on=date(2999, 1, 1), certificate="K-17")
    lab.evaluate(study)
    return study


def proof(lab):
    study = lab.material_study(kind="proof", unit="", end_point="3 kV", test_method="Plates")
    for temperature_c, cycle_h in VALID_CYCLE_H.items():
        lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h)
    return specimen_set(lab, study)


def measured(lab, name, end_point):
    item = {"material": lab.material(), "property_name": "strength", "thickness_mm": 1}
    return lab.imported(case_file(name).read_bytes(), {"end_point": end_point}, **item)


def fixed(lab):
    return lab.imported(case_file("voltage-fixed").read_bytes(), temperature_c=23)


def rising(lab):
    study = lab.voltage_study(kind="rising-voltage", exponent=10)
    for voltage in (10, 14, 20):
        lab.level(study, voltage, [x * 4000 * (10 / voltage) ** 10 for x in (0.9, 1, 1.1)])
    lab.evaluate(study)
    return study


def full_ageing(lab):
    change = lab.change(component="phase", insulation_change="other")
    start_full_ageing(actor=lab.engineer, change=change, end_point="10 kV", size=11)
    for study in Study.objects.all():
        specimen_set(lab, study)
    change.refresh_from_db()
    return change


KINDS = {
    "wire": (
        wire,
        "IEC 172:1987|Polyesterimide|Grade 2|Copper|Alkyd|11 172 h|reciprocal kelvin|TI 191.8"
        "|10 cycles of 336 h|3, 4, 5 and 6|K-17|Results recorded|does not reach class 200"
        "|Decision rule Simple acceptance",
    ),
    "proof": (
        proof,
        "IEC 216-1:1987|Film|Plates|End point 3 kV|10 cycles of 96 h|log10 h =|HIC|laboratory air",
    ),
    "destructive": (
        lambda lab: measured(lab, "measured-destructive", "50%"),
        "TI (HIC): 152 (11)|Strength|50 % of the initial value|Initial value|Ageing curves"
        "|Measured values|Supposed times to failure|Imported from old study.csv",
    ),
    "non-destructive": (
        lambda lab: measured(lab, "measured-non-destructive", "5"),
        "Ageing curves|Measured values|Specimen times to failure",
    ),
    "fixed voltage": (
        fixed,
        "IEC 727-1:1982|coefficient k = 10.2|k = 10.15|semi-log|3107.613|Interruptions|23 °C",
    ),
    "rising voltage": (
        rising,
        "agree with the given coefficient|95 % limits|Equivalent time there",
    ),
    "RTI": (
        lambda lab: lab.comparison(proof(lab), proof(lab), reference_hic=11),
        "RTI = 180|Original TI 180|Original HIC 11|Candidate: ageing cycles|Reference: conditions",
    ),
    "voltage comparison": (
        lambda lab: lab.comparison(fixed(lab), fixed(lab), reference_ti=None),
        "1 times the life|Parallel yes",
    ),
    "procedure A": (
        lambda lab: lab.change(component="conductor", new_conductor="aluminium"),
        "No test needed|may use either metal|laboratory's own entries",
    ),
    "procedure C": (
        lambda lab: specimen_set(lab, lab.single_point()).change,
        "IEC 61858-2:2014|RTE 155.0|Correlation time|Mica|laboratory's own entries",
    ),
    "procedure D": (full_ageing, "RTE 155.0|procedure D|Candidate: specimen failure times"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_has_its_items(kind, lab):
    make, items = KINDS[kind]
    submission = lab.submitted(make(lab), justification="Test data")
    update_laboratory(actor=lab.admin, logo=SimpleUploadedFile("logo.png", png()))
    report = issue(actor=lab.admin, submission=submission)
    text, reader = text_of(report.pdf), PdfReader(io.BytesIO(report.pdf))
    assert [words for words in [*EVERYWHERE, *items.split("|")] if words not in text] == []
    assert "DRAFT" not in text
    for number, page in enumerate(reader.pages, start=1):
        words = " ".join(page.extract_text().split())
        assert str(report) in words
        assert f"Page {number} of {len(reader.pages)}" in words
    assert b"<pdfaid:part>2</pdfaid:part>" in reader.xmp_metadata.stream.get_data()
    # The logo is the only picture, so the graphs are drawings.
    assert sum(len(page.images) for page in reader.pages) == 1
    assert list(differences(report.data)) == []
    if len(studies := report.data["studies"]) == 1:
        for name, figure in report.data["figures"].items():
            stated = value_at(studies[0]["evaluation"], name.removeprefix("study: "))
            assert figure == pytest.approx(stated), name


def font_with(character, path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    shape, font = pen.glyph(), FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "one"])
    font.setupCharacterMap({ord(character): "one"})
    font.setupGlyf({".notdef": shape, "one": shape})
    font.setupHorizontalMetrics({".notdef": (1000, 0), "one": (1000, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Test", "styleName": "Regular", "psName": "Test"})
    font.setupOS2(fsType=0)
    font.setupPost()
    font.save(path)


def test_names_print_where_a_font_has_them_and_the_setting_is_named_where_not(
    lab, tmp_path, monkeypatch
):
    # A Chinese character so rare that no installed font will have it.
    study, rare = lab.valid_study(title="Ελλάς, Провод\x07 \U00031349"), "\U00031349"
    assert "LABAPP_FONT_DIR" in text_of(current_pdf(study).content)
    submission = lab.submitted(study)
    with refused("U+31349"):
        issue(actor=lab.admin, submission=submission)
    font_with(rare, tmp_path / "test.ttf")
    monkeypatch.setenv("LABAPP_FONT_DIR", str(tmp_path))
    assert f"Ελλάς, Провод {rare}" in text_of(issue(actor=lab.admin, submission=submission).pdf)
