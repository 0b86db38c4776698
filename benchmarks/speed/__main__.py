"""Run the speed benchmark. It needs PostgreSQL, Redis, 3 GB of disk and an idle machine."""

from statistics import quantiles

from benchmarks.speed import one_by_one, under_load
from benchmarks.speed.laboratory import Laboratory, laboratories

SMALL, LARGE = 200, 2000
MAX_GROWTH = 1.25
TARGETS = {
    "record a cycle": (4, "bare insert"),
    "register": (5, "bare page"),
    "register, searched and sorted": (5, "bare page"),
    "Today": (5, "bare page"),
    "study page": (5, "bare page"),
    "evaluation JSON": (5, "bare page"),
    "poll": (1.5, "bare page"),
    "cycle to evaluation": (2, "calculation and empty task"),
}


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def print_ratios(medians: one_by_one.Medians) -> None:
    for name, (max_ratio, bare) in TARGETS.items():
        if (name, LARGE) not in medians:
            continue
        print(f"{name}, at most {max_ratio} × {bare}")
        for size in (SMALL, LARGE):
            measured_s = medians[name, size]
            bare_s = medians[bare, size]
            print(
                f"  {size:4} studies: {measured_s * 1000:5.1f} ms / {bare_s * 1000:5.1f} ms = "
                f"{measured_s / bare_s:.2f}, {_verdict(measured_s <= max_ratio * bare_s)}"
            )
        growth = medians[name, LARGE] / medians[name, SMALL]
        print(f"  growth: {growth:.2f}, {_verdict(growth <= MAX_GROWTH)}")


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
    with laboratories(SMALL, LARGE) as labs:
        for lab in labs:
            results = lab.value("SELECT count(*) FROM proof_proofresult")
            size = lab.value("SELECT pg_size_pretty(pg_database_size(current_database()))")
            print(f"{lab.studies} studies: {results} specimen results, {size}")
        print_ratios(one_by_one.reading(labs))
        print_ratios(one_by_one.writing(labs))
        print_load(labs[-1])
        print_backlog(labs[-1])


if __name__ == "__main__":
    main()
