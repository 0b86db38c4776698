"""Known studies, written out as laboratories might: in any layout, in known and unknown words."""

import statistics
from datetime import date, timedelta

from tests.endurance.sheet_words import FATES, MARKS, TITLES, WORDS


class Writer:
    """Writes one study in one random way. Each method named in LAYOUTS gives sheets of rows."""

    def __init__(self, rng, sets):
        self.rng = rng
        self.sets = sets
        language = rng.randrange(6)
        self.words = {
            key: spellings[language if rng.random() < 0.8 else rng.randrange(4, 6)]
            for key, spellings in WORDS.items()
        }
        self.times = "own"
        self.name = rng.choice([int, int, int, lambda n: "ABCDEFGHIJK"[n - 1], lambda n: f"TP-{n}"])
        self.unit = rng.choice("hhd")
        self.unit_in_title = rng.random() < 0.25
        self.fates = rng.choice(FATES)
        self.marks = rng.choice(MARKS)
        self.has_survivors = any(None in each.failed_in for each in sets)
        self.signs_survivors = rng.random() < 0.5
        self.extra = rng.choice([None, None, "operator", "room", "voltage"])
        self.footers = rng.sample(["mean", "spread", "operator"], rng.choice([0, 0, 1, 2]))
        self.block_title = rng.choice(["sentence", "sentence", "bare", "cells"])
        self.has_room_title = rng.random() < 0.3
        self.gap = [[]] * rng.choice([0, 1, 1, 2])

    def chance(self, probability):
        return self.rng.random() < probability

    def timed(self, key):
        return (
            self.words[key]
            if self.unit_in_title
            else f"{self.words[key]} ({self.words[self.unit]})"
        )

    def time(self, hours):
        return hours / 24 if self.unit == "d" else hours

    def life(self, each, failed_in, *, signed=True):
        time = self.time(each.life_h(failed_in))
        return f">{time:g}" if signed and not failed_in else time

    def top(self, *, names_unit=False):
        rows = self.rng.sample(TITLES, self.rng.choice([0, 0, 1, 2]))
        if self.unit_in_title or names_unit:
            rows.insert(
                self.rng.randint(0, len(rows)), [f"{self.words['time']} ({self.words[self.unit]})"]
            )
        return rows + self.gap * bool(rows)

    def title(self, each):
        rows = [
            {
                "sentence": [f"{self.words['ageing']} {each.temperature_c} °C"],
                "bare": [f"{each.temperature_c} °C"],
                "cells": [self.words["temperature"], each.temperature_c, "°C"],
            }[self.block_title]
        ]
        return [*rows, [f"{self.words['room']} 21 °C"]] if self.has_room_title else rows

    def with_extra(self, header, rows):
        if not self.extra:
            return [header, *rows]
        cell = {
            "operator": lambda: self.rng.choice(["QZ", "XW"]),
            "room": lambda: self.rng.choice([21.5, 22, 23.5]),
            "voltage": lambda: 1000,
        }[self.extra]
        name = self.words[self.extra] + " (°C)" * (self.extra == "room")
        return [[*header, name], *([*row, cell()] for row in rows)]

    def footer(self, columns, lead=1):
        def cell(kind, values):
            numbers = [each for each in values if not isinstance(each, str)]
            measures = {"mean": statistics.fmean, "spread": statistics.stdev}
            return round(measures[kind](numbers), 1) if kind in measures else "QZ"

        pad = [""] * (lead - 1)
        return [
            [self.words[x], *pad, *(cell(x, column) for column in columns)] for x in self.footers
        ]

    def long(self, names, rows):
        """A table with a temperature column, perhaps merged, and its columns in any order."""
        if self.chance(0.3):
            rows = [
                ["" if n and row[0] == rows[n - 1][0] else row[0], *row[1:]]
                for n, row in enumerate(rows)
            ]
        table = self.with_extra([f"{self.words['temperature']} (°C)", *names], rows)
        order = list(range(len(table[0])))
        if self.chance(0.4):
            self.rng.shuffle(order)
        return {"Results": [*self.top(), *([row[n] for n in order] for row in table)]}

    def blocks(self, block):
        """A table for each temperature, under its title."""
        kind = self.rng.choice(["stacked", "beside", "sheets"])
        tables = [[*self.title(each), *block(each)] for each in self.sets]
        top = self.top()
        if kind == "sheets":
            return {f"Oven {n}": top + rows for n, rows in enumerate(tables, start=1)}
        if kind == "stacked":
            return {"Results": top + [row for rows in tables for row in rows + self.gap]}
        width = max(len(row) for rows in tables for row in rows) + len(self.gap)
        height = max(map(len, tables))
        padded = [
            [[*row, *[""] * width][:width] for row in (rows + [[]] * height)[:height]]
            for rows in tables
        ]
        return {"Results": top + [sum(rows, []) for rows in zip(*padded, strict=True)]}  # noqa: RUF017

    def lives(self, each):
        has_status = self.has_survivors and not self.signs_survivors
        names = [self.words["specimen"], self.timed("life"), *[self.words["status"]] * has_status]
        return names, [
            [
                self.name(n),
                self.life(each, x, signed=not has_status),
                *[self.fates[not x]] * has_status,
            ]
            for n, x in enumerate(each.failed_in, start=1)
        ]

    def life_table(self):
        rows = [[each.temperature_c, *row] for each in self.sets for row in self.lives(each)[1]]
        return self.long(self.lives(self.sets[0])[0], rows)

    def life_blocks(self):
        def block(each):
            names, rows = self.lives(each)
            return self.with_extra(names, rows) + self.footer([[row[1] for row in rows]])

        return self.blocks(block)

    def subheadings(self):
        rows = [row for each in self.sets for row in [self.title(each)[0], *self.lives(each)[1]]]
        return {"Results": [*self.top(), self.lives(self.sets[0])[0], *rows]}

    def wide(self, columns, above=(), *, names_unit=True):
        header = [self.words["specimen"], *(f"{each.temperature_c} °C" for each in self.sets)]
        rows = [[self.name(n), *row] for n, row in enumerate(zip(*columns, strict=True), start=1)]
        top = self.top(names_unit=names_unit)
        return {"Results": [*top, header, *above, *rows, *self.footer(columns)]}

    def column_per_temperature(self):
        lengths = [self.timed("length"), *(self.time(each.cycle_h) for each in self.sets)]
        voltages = [self.words["voltage"], *[1000] * len(self.sets)]
        above = self.rng.sample([lengths, voltages], self.rng.choice([0, 0, 1, 2]))
        return self.wide(
            [[self.life(each, x) for x in each.failed_in] for each in self.sets], above
        )

    def row_per_temperature(self):
        header = [f"{self.words['temperature']} (°C)", *range(1, len(self.sets[0].failed_in) + 1)]
        rows = [
            [each.temperature_c, *(self.life(each, x) for x in each.failed_in)]
            for each in self.sets
        ]
        return {"Results": [*self.top(names_unit=True), header, *rows]}

    def failure_cycles(self, each):
        return [x or f">{each.cycles}" for x in each.failed_in]

    def failed_in_cycle(self):
        names = [self.words["specimen"], self.timed("length"), self.words["failed in"]]
        rows = [
            [each.temperature_c, n, self.time(each.cycle_h), x]
            for each in self.sets
            for n, x in enumerate(self.failure_cycles(each), start=1)
        ]
        return self.long(names, rows)

    def failed_in_cycle_blocks(self):
        def block(each):
            length = f"{self.words['length']}: {self.time(each.cycle_h):g} {self.unit}"
            rows = [[n, x] for n, x in enumerate(self.failure_cycles(each), start=1)]
            return [[length], [self.words["specimen"], self.words["failed in"]], *rows]

        self.unit_in_title = False
        return self.blocks(block)

    def failed_in_cycle_columns(self):
        self.unit_in_title = False
        lengths = [self.timed("length"), *(self.time(each.cycle_h) for each in self.sets)]
        return self.wide(
            [self.failure_cycles(each) for each in self.sets], [lengths], names_unit=False
        )

    def log(self, each, counts, times):
        size = len(each.failed_in)
        names = [self.words["specimens"], self.words["cycle"]]
        names += [self.words["in"], self.words["out"]] if times == "dates" else [self.timed("time")]
        rows = []
        for n in range(1, each.cycles + 1):
            positions = [str(p) for p, x in enumerate(each.failed_in, start=1) if x == n]
            so_far = sum(bool(x and x <= n) for x in each.failed_in)
            day = date(2024, 1, 13) + (n - 1) * timedelta(hours=each.cycle_h + 24)
            cells = {
                "own": [self.time(each.cycle_h)],
                "total": [self.time(n * each.cycle_h)],
                "dates": [f"{day:%d.%m.%Y}", f"{day + timedelta(hours=each.cycle_h):%d.%m.%Y}"],
                "failed": [len(positions)],
                "so far": [so_far],
                "remaining": [size - so_far],
                "positions": [" ".join(positions)],
            }
            rows.append([size, n, *cells[times], *cells[counts]])
        return [*names, self.words[counts]], rows

    def log_style(self):
        counts = self.rng.choice(["failed", "failed", "so far", "remaining", "positions"])
        self.times = self.rng.choice(["own", "own", "total", "dates"])
        return counts, self.times

    def cycle_log(self):
        style = self.log_style()
        rows = [
            [each.temperature_c, *row] for each in self.sets for row in self.log(each, *style)[1]
        ]
        return self.long(self.log(self.sets[0], *style)[0], rows)

    def cycle_log_blocks(self):
        style = self.log_style()
        return self.blocks(lambda each: self.with_extra(*self.log(each, *style)))

    def mark_rows(self, each):
        failed, passed = self.marks
        return [
            [
                failed if n == x else passed if not x or n < x else ""
                for n in range(1, each.cycles + 1)
            ]
            for x in each.failed_in
        ]

    def bench_sheets(self):
        def block(each):
            footers = [[self.words["operator"], *["QZ"] * each.cycles]] * (
                "operator" in self.footers
            )
            left = [sum(not x or x > n for x in each.failed_in) for n in range(1, each.cycles + 1)]
            footers += [[self.words["remaining"], *left]] * ("mean" in self.footers)
            return [
                [self.words["specimen"], *range(1, each.cycles + 1)],
                [self.timed("time"), *[self.time(each.cycle_h)] * each.cycles],
                *([self.name(n), *row] for n, row in enumerate(self.mark_rows(each), start=1)),
                *footers,
            ]

        return self.blocks(block)

    def bench_sheets_downwards(self):
        def block(each):
            names = [f"#{n}" for n in range(1, len(each.failed_in) + 1)]
            rows = enumerate(zip(*self.mark_rows(each), strict=True), start=1)
            return [
                [self.words["cycle"], self.timed("time"), *names],
                *([n, self.time(each.cycle_h), *row] for n, row in rows),
            ]

        return self.blocks(block)


LAYOUTS = [
    Writer.life_table,
    Writer.life_blocks,
    Writer.subheadings,
    Writer.column_per_temperature,
    Writer.row_per_temperature,
    Writer.failed_in_cycle,
    Writer.failed_in_cycle_blocks,
    Writer.failed_in_cycle_columns,
    Writer.cycle_log,
    Writer.cycle_log_blocks,
    Writer.bench_sheets,
    Writer.bench_sheets_downwards,
]
