import statistics
from dataclasses import dataclass
from functools import cached_property

from ageing.measured.models import Measurement
from ageing.measured.sheet import Sheet
from ageing.studies.models import Specimen
from ageing.studies.views.logs import SetPage


@dataclass(frozen=True)
class MeasurementRow:
    measurement: Measurement
    values: list[tuple[Specimen, float]]

    @property
    def mean(self) -> float | None:
        counted = [value for specimen, value in self.values if not specimen.withdrawn]
        return statistics.fmean(counted) if counted else None


class MeasurementLog(SetPage):
    template_name = "measured/set_log.html"

    @cached_property
    def sheet(self) -> Sheet:
        return Sheet.of(self.object)

    def specimens_left(self) -> int:
        return len(self.sheet.left)

    def lacks_unaged(self) -> bool:
        measurements = self.sheet.measurements
        return not self.sheet.destructive and bool(measurements) and 0 not in measurements

    def rows(self) -> list[MeasurementRow]:
        specimens = self.sheet.specimens
        return [
            MeasurementRow(each, [(specimens[at - 1], value) for at, value in each.values.items()])
            for each in self.sheet.measurements.values()
        ]
