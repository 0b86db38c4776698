from csp.decorators import csp_replace
from django.contrib.auth.decorators import login_required
from django.urls import path
from drf_spectacular import renderers
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from accounts.api import TokenViewSet, UserViewSet
from ageing.attachments.api import AttachmentViewSet
from ageing.bench import api as bench
from ageing.bench import whole_oven_api
from ageing.changes.api import calculations, records
from ageing.comparisons.api import ComparisonViewSet
from ageing.families.api import FamilyViewSet, MembershipViewSet
from ageing.imports.api import ImportAPIView, ImportPreviewAPIView, OriginalFileAPIView
from ageing.measured import api as measured
from ageing.ovens.api import equipment, logs
from ageing.planning import api as planning
from ageing.profiles.api import StandardProfileViewSet
from ageing.proof.api.cycles import CycleViewSet, SetCycleViewSet
from ageing.proof.api.specimens import SpecimenViewSet
from ageing.studies.api.damage import DamageReportViewSet
from ageing.studies.api.oven_conditions import OvenConditionsAPIView
from ageing.studies.api.sets import SetViewSet
from ageing.studies.api.stays import StayViewSet
from ageing.studies.api.studies import StudyViewSet
from ageing.timed.api import TimesAPIView
from ageing.voltage import api as voltage
from labapp.status import HealthAPIView, StatusAPIView
from reports import api as reports
from reports.attention.api import FindingViewSet
from reports.feed.api import EventViewSet
from reports.issuing import api as issuing
from specimens.api import HolderViewSet, MaterialViewSet, WireBatchViewSet

app_name = "api"

router = SimpleRouter(use_regex_path=False)
router.register("wire-batches", WireBatchViewSet, "batch")
router.register("families", FamilyViewSet, "family")
router.register("family-members", MembershipViewSet, "family-member")
router.register("materials", MaterialViewSet, "material")
router.register("holders", HolderViewSet, "holder")
router.register("ovens", equipment.OvenViewSet, "oven")
router.register("ovens/<int:oven_id>/readings", logs.OvenReadingViewSet, "oven-reading")
router.register("oven-logs", logs.OvenLogViewSet, "oven-log")
router.register("interruptions", equipment.InterruptionViewSet, "interruption")
router.register("testers", equipment.TesterViewSet, "tester")
router.register("calibrations", equipment.CalibrationViewSet, "calibration")
router.register("screenings", planning.ScreeningViewSet, "screening")
router.register("stays", StayViewSet, "stay")
router.register("standard-profiles", StandardProfileViewSet, "profile")
router.register("studies", StudyViewSet, "study")
router.register("sets", SetViewSet, "set")
router.register("sets/<int:set_id>/cycles", SetCycleViewSet, "set-cycle")
router.register("cycles", CycleViewSet, "cycle")
router.register("sets/<int:set_id>/measurements", measured.SetMeasurementViewSet, "set-measurement")
router.register("measurements", measured.MeasurementViewSet, "measurement")
router.register("comparisons", ComparisonViewSet, "comparison")
router.register("voltage-events", voltage.VoltageEventViewSet, "voltage-event")
router.register("systems", records.SystemViewSet, "system")
router.register("changes", records.SystemChangeViewSet, "change")
router.register("modifications", records.ModificationViewSet, "modification")
router.register("specimens", SpecimenViewSet, "specimen")
router.register("damage-reports", DamageReportViewSet, "damage-report")
router.register("attachments", AttachmentViewSet, "attachment")
router.register("submissions", issuing.SubmissionViewSet, "submission")
router.register("reports", issuing.IssuedReportViewSet, "report")
router.register("validations", issuing.ValidationViewSet, "validation")
router.register("findings", FindingViewSet, "finding")
router.register("events", EventViewSet, "event")
router.register("users", UserViewSet, "user")
router.register("tokens", TokenViewSet, "token")

# JSON comes first, for clients that do not say what they accept: a YAML reader reads it too.
schema = SpectacularAPIView.as_view(
    renderer_classes=[
        renderers.OpenApiJsonRenderer2,
        renderers.OpenApiJsonRenderer,
        renderers.OpenApiYamlRenderer,
        renderers.OpenApiYamlRenderer2,
    ]
)
# Swagger UI has inline styles, which no other page needs.
docs = csp_replace({"style-src": ["'self'", "'unsafe-inline'"]})(
    login_required(SpectacularSwaggerSplitView.as_view(url_name="api:schema"))
)

urlpatterns = [
    *router.urls,
    path("studies/<int:id>/report.pdf", reports.StudyReportAPIView.as_view()),
    path("studies/<int:id>/unaged-values/", measured.UnagedValuesAPIView.as_view()),
    path("sets/<int:id>/chosen-times/", measured.ChosenTimesAPIView.as_view()),
    path("comparisons/<int:id>/report.pdf", reports.ComparisonReportAPIView.as_view()),
    path("studies/<int:id>/allocation/", planning.AllocationAPIView.as_view()),
    path("studies/<int:id>/cooler-set/", planning.CoolerSetAPIView.as_view()),
    path("studies/<int:id>/oven-conditions/", OvenConditionsAPIView.as_view()),
    path("studies/<int:id>/export.<form>", reports.StudyExportAPIView.as_view()),
    path("studies/<int:id>/original/", OriginalFileAPIView.as_view()),
    path("sets/<int:id>/times/", TimesAPIView.as_view()),
    path("sets/<int:id>/steps/", voltage.StepsAPIView.as_view()),
    path("studies/<int:id>/voltage-life/", voltage.VoltageLifeAPIView.as_view()),
    path("changes/<int:id>/report.pdf", reports.ChangeReportAPIView.as_view()),
    path("studies/<int:id>/history.csv", reports.HistoryExportAPIView.as_view()),
    path("laboratory/", issuing.LaboratoryAPIView.as_view()),
    path("status/", StatusAPIView.as_view()),
    path("status/health/", HealthAPIView.as_view()),
    path("imports/", ImportAPIView.as_view()),
    path("imports/preview/", ImportPreviewAPIView.as_view()),
    path("plan/", planning.PlanAPIView.as_view()),
    path("today/", bench.TodayAPIView.as_view()),
    path("ovens/<int:id>/load/", whole_oven_api.OvenLoadAPIView.as_view()),
    path("ovens/<int:id>/unload/", whole_oven_api.OvenUnloadAPIView.as_view()),
    path("ovens/<int:id>/move/", whole_oven_api.OvenMoveAPIView.as_view()),
    path("working-hours/", bench.WorkingHoursAPIView.as_view()),
    path("occupancy/", bench.OccupancyAPIView.as_view()),
    path("overlay.pdf", reports.OverlayAPIView.as_view()),
    path("calculations/specimen-count/", measured.SpecimenCountAPIView.as_view()),
    path("calculations/voltage-levels/", voltage.LevelPlanAPIView.as_view()),
    path("calculations/voltage-steps/", voltage.StepPlanAPIView.as_view()),
    path("calculations/procedure/", calculations.ProcedureAPIView.as_view()),
    path("calculations/single-point/", calculations.SinglePointAPIView.as_view()),
    path("schema/", schema, name="schema"),
    path("docs/", docs, name="docs"),
]
