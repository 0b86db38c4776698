"""What physically happens at a bench, counted hour by hour. It imports nothing of the product."""

from dataclasses import dataclass, field
from itertools import count


@dataclass(eq=False)
class Outage:
    oven: int
    start: int
    end: int | None

    def covers(self, oven, hour):
        return oven == self.oven and self.start <= hour and (self.end is None or hour < self.end)


@dataclass
class World:
    """One load of specimens, whose times are whole hours from the start."""

    planned_h: int
    destructive: bool
    now: int = 0
    oven: int = 0
    is_in: bool = False
    cycle: int = 1
    """The cycle that the next hour in the oven adds to."""
    tested: int = 0
    has_been_in: bool = False
    """Whether the specimens have been in the oven since their last test."""
    spent: list[tuple[int, int, int]] = field(default_factory=list)
    """The hour, the oven and the cycle of each hour in an oven."""
    outages: list[Outage] = field(default_factory=list)

    def wait(self, hours):
        if self.is_in:
            self.spent += [(self.now + n, self.oven, self.cycle) for n in range(hours)]
        self.now += hours

    def put_in(self):
        self.is_in = self.has_been_in = True

    def take_out(self):
        """Of a destructive set only one group comes out, and the rest begin their next cycle."""
        if self.destructive:
            self.cycle += 1
        else:
            self.is_in = False

    def test(self):
        self.tested += 1
        if not self.destructive:
            self.cycle += 1
            self.has_been_in = False

    def move(self, oven, since):
        self.oven = oven
        self.spent = [(at, oven if at >= since else was, n) for at, was, n in self.spent]

    @property
    def awaits_test(self):
        if self.destructive:
            return self.cycle > self.tested + 1
        return self.has_been_in and not self.is_in

    def heats(self, oven, hour):
        return not any(each.covers(oven, hour) for each in self.outages)

    def hours(self, cycle):
        return sum(n == cycle and self.heats(oven, at) for at, oven, n in self.spent)

    def due(self):
        """Return the hour at which a cycle that is under way is complete, if it ever is."""
        left = self.planned_h - self.hours(self.cycle)
        for hour in count(self.now):
            if left <= 0:
                return hour
            if hour > self.now + 1000:
                return None
            left -= self.heats(self.oven, hour)
        return None
