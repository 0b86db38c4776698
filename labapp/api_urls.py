from csp.decorators import csp_replace
from django.contrib.auth.decorators import login_required
from django.urls import path
from drf_spectacular import renderers
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from accounts.api import TokenRoutes, UserRoutes
from ageing.attachments.api import AttachmentRoutes
from ageing.bench import api as bench
from ageing.changes.api import calculations, records
from ageing.comparisons.api import ComparisonRoutes
from ageing.imports.api import ImportRoute, OriginalRoute, PreviewRoute
from ageing.measured import api as measured
from ageing.ovens.api import equipment, logs
from ageing.planning import api as planning
from ageing.proof.api.cycles import CycleRoutes, SetCycleRoutes
from ageing.proof.api.specimens import SpecimenRoutes
from ageing.studies.api.oven_conditions import OvenConditionsRoute
from ageing.studies.api.sets import SetRoutes
from ageing.studies.api.stays import StayRoutes
from ageing.studies.api.studies import StudyRoutes
from ageing.timed.api import TimesRoute
from ageing.voltage import api as voltage
from labapp.status import StatusRoute
from reports import api as reports
from reports.issuing import api as issuing
from specimens.api import HolderRoutes, MaterialRoutes, WireBatchRoutes

app_name = "api"

router = SimpleRouter(use_regex_path=False)
router.register("wire-batches", WireBatchRoutes, "batch")
router.register("materials", MaterialRoutes, "material")
router.register("holders", HolderRoutes, "holder")
router.register("ovens", equipment.OvenRoutes, "oven")
router.register("ovens/<int:oven_id>/readings", logs.OvenReadingRoutes, "oven-reading")
router.register("oven-logs", logs.LogRoutes, "oven-log")
router.register("interruptions", equipment.InterruptionRoutes, "interruption")
router.register("testers", equipment.TesterRoutes, "tester")
router.register("calibrations", equipment.CalibrationRoutes, "calibration")
router.register("screenings", planning.ScreeningRoutes, "screening")
router.register("stays", StayRoutes, "stay")
router.register("studies", StudyRoutes, "study")
router.register("sets", SetRoutes, "set")
router.register("sets/<int:set_id>/cycles", SetCycleRoutes, "set-cycle")
router.register("cycles", CycleRoutes, "cycle")
router.register("sets/<int:set_id>/measurements", measured.SetMeasurementRoutes, "set-measurement")
router.register("measurements", measured.MeasurementRoutes, "measurement")
router.register("comparisons", ComparisonRoutes, "comparison")
router.register("voltage-events", voltage.EventRoutes, "voltage-event")
router.register("systems", records.SystemRoutes, "system")
router.register("changes", records.ChangeRoutes, "change")
router.register("modifications", records.ModificationRoutes, "modification")
router.register("specimens", SpecimenRoutes, "specimen")
router.register("attachments", AttachmentRoutes, "attachment")
router.register("submissions", issuing.SubmissionRoutes, "submission")
router.register("reports", issuing.IssuedRoutes, "report")
router.register("validations", issuing.ValidationRoutes, "validation")
router.register("users", UserRoutes, "user")
router.register("tokens", TokenRoutes, "token")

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
    path("studies/<int:id>/report.pdf", reports.StudyReportRoute.as_view()),
    path("studies/<int:id>/unaged-values/", measured.UnagedRoute.as_view()),
    path("sets/<int:id>/chosen-times/", measured.ChosenTimesRoute.as_view()),
    path("comparisons/<int:id>/report.pdf", reports.ComparisonReportRoute.as_view()),
    path("studies/<int:id>/allocation/", planning.AllocationRoute.as_view()),
    path("studies/<int:id>/cooler-set/", planning.CoolerSetRoute.as_view()),
    path("studies/<int:id>/oven-conditions/", OvenConditionsRoute.as_view()),
    path("studies/<int:id>/export.<form>", reports.ExportRoute.as_view()),
    path("studies/<int:id>/original/", OriginalRoute.as_view()),
    path("sets/<int:id>/times/", TimesRoute.as_view()),
    path("sets/<int:id>/steps/", voltage.StepsRoute.as_view()),
    path("studies/<int:id>/voltage-life/", voltage.VoltageLifeRoute.as_view()),
    path("changes/<int:id>/report.pdf", reports.ChangeReportRoute.as_view()),
    path("studies/<int:id>/history.csv", reports.HistoryRoute.as_view()),
    path("laboratory/", issuing.LaboratoryRoute.as_view()),
    path("status/", StatusRoute.as_view()),
    path("imports/", ImportRoute.as_view()),
    path("imports/preview/", PreviewRoute.as_view()),
    path("plan/", planning.PlanRoute.as_view()),
    path("today/", bench.TodayRoute.as_view()),
    path("occupancy/", bench.OccupancyRoute.as_view()),
    path("overlay.pdf", reports.OverlayRoute.as_view()),
    path("calculations/specimen-count/", measured.SpecimenCountRoute.as_view()),
    path("calculations/voltage-levels/", voltage.LevelPlanRoute.as_view()),
    path("calculations/voltage-steps/", voltage.StepPlanRoute.as_view()),
    path("calculations/procedure/", calculations.ProcedureRoute.as_view()),
    path("calculations/single-point/", calculations.SinglePointRoute.as_view()),
    path("schema/", schema, name="schema"),
    path("docs/", docs, name="docs"),
]
