from typing import Any

from django.http import HttpResponse

from ageing.changes.forms import NewSystemForm, SystemForm
from ageing.changes.models import InsulationSystem
from ageing.changes.services import systems
from core.views.base import ActionPage
from core.views.editing import EditPage


class SystemCreate(ActionPage):
    template_name = "changes/system_form.html"
    form_class = NewSystemForm
    section = "systems"
    title = "New insulation system"
    intro = "A form-wound system whose class is already established."
    back = "system-list"

    def perform(self, **data: Any) -> HttpResponse:
        system = systems.create_system(actor=self.actor, **data)
        return self.done(f"System {system} is saved.", system)


class SystemEdit(EditPage[InsulationSystem]):
    queryset = InsulationSystem.objects.all()
    template_name = "changes/system_form.html"
    form_class = SystemForm
    section = "systems"
    title = "Edit system {}"

    def perform(self, **data: Any) -> HttpResponse:
        system = systems.update_system(actor=self.actor, system=self.record, **data)
        return self.done(f"System {system} is saved.", system)
