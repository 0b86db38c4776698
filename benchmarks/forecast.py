"""How well the forecast and its warnings do on seeded, simulated programmes."""

import argparse
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.programmes import CYCLE_H, Design, Programme
from endurance import Evaluation, evaluate_wire

SIGMAS = (0.2, 0.35)
SHARES = (0.2, 0.3, 0.5, 1)
CYCLE_WARNINGS = {"heading_for_few_cycles", "heading_for_many_cycles"}

Outcomes = Iterator[tuple[str, bool]]
"""Pairs of a claim about one programme and whether that claim held."""


def accuracy(design: Design, programme: Programme) -> Outcomes:
    final_ti = evaluate_wire(programme.after(programme.duration_h)).ti or 0
    for share in SHARES:
        evaluation = evaluate_wire(programme.after(share * programme.duration_h))
        # The forecast is this fit. At 100 % the study is over, and only the fit remains.
        fit = evaluation.likelihood.lognormal
        at = f"at {share:.0%}"
        lower, upper = fit.ti_lower or 0, fit.ti_upper or 0
        yield f"interval holds the true TI {at}", lower <= design.true_ti <= upper
        if share < 1:
            yield f"interval holds the final TI {at}", lower <= final_ti <= upper
            yield f"bend warning stands {at}", "line_bending" in _codes(evaluation)
        if share == 0.3:
            yield f"within 3 K of the true TI {at}", abs((fit.ti or 0) - design.true_ti) <= 3
            yield f"within 3 K of the final TI {at}", abs((fit.ti or 0) - final_ti) <= 3
            for each in evaluation.forecast.sets:
                cycles = programme.cycles[int(each.temperature_c)]
                held = (each.cycles_lower or 0) <= cycles <= (each.cycles_upper or 0)
                yield f"a set's range holds its cycles to failure {at}", held


def class_chance(design: Design, programme: Programme) -> Outcomes:
    final_ti = evaluate_wire(programme.after(programme.duration_h)).ti or 0
    early = programme.after(0.3 * programme.duration_h)
    for thermal_class in (190, 193, 196):
        chance = evaluate_wire(early, thermal_class=thermal_class).forecast.class_probability
        if chance is not None:
            low = min(int(chance * 5), 4) * 20
            yield f"class reached, of those given {low} to {low + 20} %", final_ti >= thermal_class


def alarms(design: Design, programme: Programme) -> Outcomes:
    warned: set[tuple[str, float | None]] = set()
    for elapsed_h in programme.test_times_h:
        warnings = evaluate_wire(programme.after(elapsed_h)).forecast.warnings
        warned |= {(each.code, each.temperature_c) for each in warnings}
    for temperature_c, cycles in programme.cycles.items():
        if 10 <= cycles <= 16:
            ever = any((code, temperature_c) in warned for code in CYCLE_WARNINGS)
            yield "a set that ends in 10 to 16 cycles is ever warned of its cycles", ever
    others = {code for code, _ in warned} - CYCLE_WARNINGS
    yield "ever warned of a bend", "line_bending" in others
    yield "ever warned of 100 h, 5000 h or 25 K", bool(others - {"line_bending"})


def wrong_cycle(design: Design, programme: Programme) -> Outcomes:
    evaluation = evaluate_wire(programme.after(0.3 * programme.duration_h))
    expected = "few" if design.cycle_h[200] > CYCLE_H[200] else "many"
    warnings = {(each.code, each.temperature_c) for each in evaluation.forecast.warnings}
    is_warned = (f"heading_for_{expected}_cycles", 200) in warnings
    yield "the coolest set stands warned at 30%", is_warned


def _codes(evaluation: Evaluation) -> set[str]:
    return {each.code for each in evaluation.forecast.warnings}


def _run_trial(
    question: Callable[[Design, Programme], Outcomes], design: Design, seed: int
) -> list[tuple[str, bool]]:
    return list(question(design, Programme(design, seed)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programmes", type=int, default=1000)
    seeds = range(parser.parse_args().programmes)
    for sigma in SIGMAS:
        straight = Design(sigma=sigma)
        bent = Design(sigma=sigma, cool_slope_k=9000)
        trials = [
            ("reference design", accuracy, straight),
            ("cycle × 3", wrong_cycle, Design(sigma=sigma, cycle_h=CYCLE_H | {200: 1176 * 3})),
            ("cycle / 3", wrong_cycle, Design(sigma=sigma, cycle_h=CYCLE_H | {200: 1176 / 3})),
            ("bent line", accuracy, bent),
            ("bent line, evaluated after every cycle", alarms, bent),
            ("chance of the class at 30%", class_chance, straight),
            ("evaluated after every cycle", alarms, straight),
        ]
        for title, question, design in trials:
            answers = defaultdict(list)
            with ProcessPoolExecutor() as pool:
                trial = partial(_run_trial, question, design)
                for outcomes in pool.map(trial, seeds, chunksize=20):
                    for claim, held in outcomes:
                        answers[claim].append(held)
            print(f"\nsigma {sigma}, {title} (true TI {design.true_ti:.1f})")
            for claim, results in sorted(answers.items()):
                share = sum(results) / len(results)
                print(f"  {share:6.1%} of {len(results):4}  {claim}", flush=True)


if __name__ == "__main__":
    main()
