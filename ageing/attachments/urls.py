from django.db.models import Model
from django.urls import path

from ageing.attachments import views
from ageing.measured.models import Measurement
from ageing.ovens.models import Calibration
from ageing.proof.models import Cycle
from ageing.studies.models import Study

_OWNERS: dict[str, type[Model]] = {
    "studies": Study,
    "cycles": Cycle,
    "measurements": Measurement,
    "calibrations": Calibration,
}

urlpatterns = [
    *(
        path(
            f"{prefix}/<int:pk>/attach/",
            views.AttachmentCreateView.as_view(queryset=model._default_manager.all()),
            name=f"{model._meta.model_name}-attach",
        )
        for prefix, model in _OWNERS.items()
    ),
    path("studies/<int:pk>/files/", views.StudyFilesView.as_view(), name="study-files"),
    path("attachments/<int:pk>/", views.AttachmentFileView.as_view(), name="attachment"),
    path(
        "attachments/<int:pk>/strike-out/",
        views.AttachmentStrikeOutView.as_view(),
        name="attachment-strike-out",
    ),
]
