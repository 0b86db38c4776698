"""Forms that ask for a life on a study's line."""

from django import forms

from core.forms.base import NumberField
from core.validators import Within


class LifeQuestionForm(forms.Form):
    """The base of the forms whose answer `Presenter.life` gives."""

    title: str

    percentile = NumberField(
        label="Percentile",
        help_text="The percentage that has failed. Empty for 50, the median.",
        required=False,
        validators=[Within("PERCENTILE")],
    )

    @property
    def life(self) -> dict[str, float] | None:
        if not self.is_valid():
            return None
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class LifeForm(LifeQuestionForm):
    title = "Life at a temperature"
    field_order = ["temperature_c"]
    temperature_c = NumberField(label="Temperature, °C", validators=[Within("SERVICE_TEMPERATURE")])
