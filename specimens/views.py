from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse

from core.views.base import RecordDetailView, ServiceFormView
from core.views.editing import RecordUpdateView
from core.views.retiring import RetirableListView, RetireView
from specimens import services
from specimens.forms import BatchForm, HolderForm, MaterialEditForm, MaterialForm, NewHolderForm
from specimens.models import Holder, Material, WireBatch
from specimens.occupancy import with_mountings


class BatchListView(RetirableListView[WireBatch]):
    model = WireBatch
    section = "batches"
    search_fields = ["code", "maker", "customer", "enamel", "varnish", "external_reference"]


class BatchDetailView(RecordDetailView[WireBatch]):
    model = WireBatch
    section = "batches"


class BatchCreateView(ServiceFormView):
    template_name = "specimens/wirebatch_form.html"
    form_class = BatchForm
    section = "batches"
    title = "New wire batch"
    cancel_to = "batch-list"

    def perform(self, **data: Any) -> HttpResponse:
        batch = services.create_batch(actor=self.actor, **data)
        return self.redirect_with_message(f"Batch {batch} is saved.", batch)


class BatchUpdateView(RecordUpdateView[WireBatch]):
    queryset = WireBatch.objects.all()
    template_name = "specimens/wirebatch_form.html"
    form_class = BatchForm
    section = "batches"
    title = "Edit batch {}"
    intro = "Sets that already exist keep the twist and voltage they were made with."

    def perform(self, **data: Any) -> HttpResponse:
        batch = services.update_batch(actor=self.actor, batch=self.record, **data)
        return self.redirect_with_message(f"Batch {batch} is saved.", batch)


class BatchRetireView(RetireView[WireBatch]):
    queryset = WireBatch.objects.all()
    section = "batches"
    noun = "batch"

    def update(self, **values: Any) -> None:
        services.update_batch(actor=self.actor, batch=self.record, **values)


class MaterialListView(RetirableListView[Material]):
    model = Material
    section = "materials"
    search_fields = ["code", "description", "maker", "customer", "external_reference"]


class MaterialDetailView(RecordDetailView[Material]):
    model = Material
    section = "materials"


class MaterialCreateView(ServiceFormView):
    form_class = MaterialForm
    section = "materials"
    title = "New material"
    cancel_to = "material-list"

    def perform(self, **data: Any) -> HttpResponse:
        material = services.create_material(actor=self.actor, **data)
        return self.redirect_with_message(f"Material {material} is saved.", material)


class MaterialUpdateView(RecordUpdateView[Material]):
    queryset = Material.objects.all()
    form_class = MaterialEditForm
    section = "materials"
    title = "Edit material {}"

    def perform(self, **data: Any) -> HttpResponse:
        material = services.update_material(actor=self.actor, material=self.record, **data)
        return self.redirect_with_message(f"Material {material} is saved.", material)


class MaterialRetireView(RetireView[Material]):
    queryset = Material.objects.all()
    section = "materials"
    noun = "material"

    def update(self, **values: Any) -> None:
        services.update_material(actor=self.actor, material=self.record, **values)


class HolderListView(RetirableListView[Holder]):
    model = Holder
    section = "holders"
    search_fields = ["code", "notes"]

    def get_queryset(self) -> QuerySet[Holder]:
        return with_mountings(super().get_queryset())


class HolderDetailView(RecordDetailView[Holder]):
    section = "holders"

    def get_queryset(self) -> QuerySet[Holder]:
        return with_mountings(Holder.objects.all())


class HolderCreateView(ServiceFormView):
    form_class = NewHolderForm
    section = "holders"
    title = "New holders"
    cancel_to = "holder-list"

    def perform(self, **data: Any) -> HttpResponse:
        first, *others = services.create_holders(actor=self.actor, **data)
        saved = f"Holders {first} to {others[-1]} are" if others else f"Holder {first} is"
        return self.redirect_with_message(f"{saved} saved.", self.cancel_to)


class HolderUpdateView(RecordUpdateView[Holder]):
    queryset = Holder.objects.all()
    form_class = HolderForm
    section = "holders"
    title = "Edit holder {}"

    def perform(self, **data: Any) -> HttpResponse:
        holder = services.update_holder(actor=self.actor, holder=self.record, **data)
        return self.redirect_with_message(f"Holder {holder} is saved.", holder)


class HolderRetireView(RetireView[Holder]):
    queryset = Holder.objects.all()
    section = "holders"
    noun = "holder"

    def update(self, **values: Any) -> None:
        services.update_holder(actor=self.actor, holder=self.record, **values)
