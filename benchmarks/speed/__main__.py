"""Run the speed benchmark. It needs PostgreSQL, Redis, 3 GB of disk and an idle machine."""

from statistics import quantiles

from benchmarks.speed import first_visit, importing, one_by_one, under_load
from benchmarks.speed.laboratory import Laboratory, laboratories

SMALL, LARGE = 200, 2000
MAX_GROWTH = 1.25
TARGETS = {
    "record a cycle": (4, "bare insert"),
    "register": (5, "bare page"),
    "register, searched and sorted": (5, "bare page"),
    "Today, 40 running sets": (5, "bare page"),
    "Today, 200 running sets": (8, "bare page"),
    "history of a long study": (10, "bare page"),
    "study page": (5, "bare page"),
    "evaluation JSON": (5, "bare page"),
    "poll": (1.5, "bare page"),
    "cycle to evaluation": (3, "calculation and empty task"),
}


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def print_ratios(medians: one_by_one.Medians) -> None:
    for name, (max_ratio, bare) in TARGETS.items():
        if (name, LARGE) not in medians:
            continue
        print(f"{name}, at most {max_ratio} × {bare}")
        for size in (each for each in (SMALL, LARGE) if (name, each) in medians):
            measured_s = medians[name, size]
            bare_s = medians[bare, size]
            print(
                f"  {size:4} studies: {measured_s * 1000:5.1f} ms / {bare_s * 1000:5.1f} ms = "
                f"{measured_s / bare_s:.2f}, {_verdict(measured_s <= max_ratio * bare_s)}"
            )
        if (name, SMALL) in medians:
            growth = medians[name, LARGE] / medians[name, SMALL]
            print(f"  growth: {growth:.2f}, {_verdict(growth <= MAX_GROWTH)}")


def print_visits(lab: Laboratory) -> None:
    for name, visit in zip(("first", "next"), first_visit.visits(lab), strict=True):
        print(
            f"A {name} dashboard: {visit.megabytes:.2f} MB, {_verdict(visit.megabytes <= 1.6)}; "
            f"readable after {visit.readable_s:.2f} s, graphs after {visit.graphs_s:.2f} s"
        )


def print_imports() -> None:
    for each in importing.results():
        ratio = each.slowest_s / each.usual_s
        print(
            f"SQLite, importing {each.name} in {each.import_s:.1f} s: the slowest save "
            f"{each.slowest_s * 1000:.0f} ms / {each.usual_s * 1000:.0f} ms = {ratio:.1f}, "
            f"{each.errors} errors, {_verdict(ratio <= 20 and not each.errors)}"
        )


def print_load(lab: Laboratory) -> None:
    result = under_load.load(lab)
    print(f"{under_load.DASHBOARDS} dashboards and {under_load.WRITERS} writers")
    print(f"  {len(result.errors)} errors, {_verdict(not result.errors)}", *result.errors[:5])
    for name, took_s in result.took_s.items():
        print(f"  {name}: {len(took_s)}, 95 % in {quantiles(took_s, n=20)[-1] * 1000:.0f} ms")
    sizes = ", ".join(f"{each:.0f}" for each in result.memory_mb)
    print(f"  web process, every 10 s: {sizes} MB, {_verdict(max(result.memory_mb) <= 200)}")
    print(f"  web process, after 20 PDF reports: {under_load.memory_after_reports_mb(lab):.0f} MB")


def print_backlog(lab: Laboratory) -> None:
    one_s, two_s = (under_load.drain_s(lab, workers=n) for n in (1, 2))
    print(
        f"Backlog of {under_load.BACKLOG}: one worker {one_s:.0f} s / two {two_s:.0f} s = "
        f"{one_s / two_s:.2f}, {_verdict(one_s >= 1.6 * two_s)}"
    )


def main() -> None:
    print_imports()
    with laboratories(SMALL, LARGE) as labs:
        for lab in labs:
            results = lab.value("SELECT count(*) FROM proof_proofresult")
            size = lab.value("SELECT pg_size_pretty(pg_database_size(current_database()))")
            print(f"{lab.studies} studies: {results} specimen results, {size}")
            print(f"  {lab.running_sets()} running sets")
        print_ratios(one_by_one.reading(labs))
        print_visits(labs[-1])
        print_ratios(one_by_one.writing(labs))
        print_load(labs[-1])
        print_backlog(labs[-1])
        labs[-1].crowd()
        print(f"Crowded: {labs[-1].running_sets()} running sets")
        print_ratios(one_by_one.reading_when_crowded(labs[-1]))


if __name__ == "__main__":
    main()
