"""A first look at an oven log: a sample of each channel's readings, with nothing stored."""

import statistics
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, tzinfo

from ageing.ovens.importing import check_times
from endurance import DataError
from endurance.files.options import ReadOptions
from endurance.files.oven_log import OvenLog, Tally, attempt_log

SAMPLE_ROWS = 3000


@dataclass(frozen=True)
class ChannelSample:
    key: str
    name: str
    readings: list[tuple[int, float]]
    gaps: int
    is_beside_oven: bool

    @property
    def first_at(self) -> datetime | None:
        return datetime.fromtimestamp(min(self.readings)[0], UTC) if self.readings else None

    @property
    def last_at(self) -> datetime | None:
        return datetime.fromtimestamp(max(self.readings)[0], UTC) if self.readings else None

    @property
    def median_c(self) -> float | None:
        return statistics.median(c for _, c in self.readings) if self.readings else None


@dataclass
class FirstLook:
    log: OvenLog
    error: DataError | None
    channels: dict[str, ChannelSample] = field(default_factory=dict)
    is_sample: bool = False
    """Whether the log has more rows than were read."""


def first_look(content: bytes, options: ReadOptions, zone: tzinfo) -> FirstLook:
    # A layout that is applied as it stands would list no channels.
    layout = options.layout and options.layout.for_other_files()
    log = attempt_log(content, replace(options, layout=layout))
    look = FirstLook(log, log.error)
    if log.error:
        return look
    try:
        thinned, look.is_sample = log.thinned(SAMPLE_ROWS)
        for each in log.channels:
            tally = Tally()
            readings = list(thinned.readings(each.key, zone, tally))
            look.channels[each.key] = ChannelSample(
                each.key, each.name, readings, tally.gaps, each.is_beside_oven
            )
            check_times(readings)
    except DataError as error:
        look.error = error
    return look
