"""Times funis beside MuJoCo and Chrono, each at its own cheapest setting that is accurate enough.

Usage, from the top of the tree: compare.py BUILD
"""
import itertools
import math
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import programs
from programs import INTERVAL, Drum, Outcome, Setting

GRAVITY = 9.81
TURNS = 15  # timed runs of each program
TARGET = 2  # the least ratio of the peer's time to ours


@dataclass(frozen=True)
class Entrant:
    name: str
    run: Callable[[Setting], Outcome]
    meshes: tuple[int, ...]  # rising
    steps: tuple[float, ...]  # falling


@dataclass(frozen=True)
class Case:
    title: str
    error: Callable[[list[float]], float]
    limit: float
    unit: str
    entrants: tuple[Entrant, Entrant]


def exact_travel(drum: Drum) -> list[float]:
    """Of an inextensible rope, by the capstan equation with its weight and inertia on the drum."""
    ratio = math.exp(math.pi * drum.friction)
    held = 2 * drum.friction * drum.radius * (1 + ratio) / (1 + drum.friction**2)
    parts = 10000  # of an interval
    step = INTERVAL / parts
    travel, speed, history = 0.0, 0.0, [0.0]
    for _ in range(round(drum.duration / INTERVAL)):
        for _ in range(parts):
            short, long = drum.short_side - travel, drum.long_side + travel
            pull = GRAVITY * (long - ratio * short - held) + (ratio - 1) * speed**2
            mass = long + ratio * short + drum.radius * (ratio - 1) / drum.friction
            speed += step * pull / mass
            travel += step * speed
        history.append(travel)
    return history


def history_error(reference: list[float], history: list[float]) -> float:
    """The greatest difference, in per cent of the peak."""
    if len(history) != len(reference) or not all(map(math.isfinite, history)):
        return math.inf
    return 100 * max(abs(a - b) for a, b in zip(history, reference)) / max(reference)


def travel_error(reference: list[float], heights: list[float]) -> float:
    return history_error(reference, [heights[0] - height for height in heights])


def creep(drum: Drum, heights: list[float]) -> float:
    """In mm/s, after a second in which to settle."""
    if len(heights) != round(drum.duration / INTERVAL) + 1:
        return math.inf
    return 1e3 * abs(heights[-1] - heights[round(1 / INTERVAL)]) / (drum.duration - 1)


def list_cases(build: Path) -> list[Case]:
    def on_drum(drum: Drum) -> tuple[Entrant, Entrant]:
        meshes, steps = (16, 20, 24, 32, 48), (0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001)
        return (Entrant("funis", partial(programs.funis_drum, build, drum), meshes, steps),
                Entrant("MuJoCo", partial(programs.mujoco_drum, build, drum), meshes, steps))

    sliding, held = Drum(long_side=4.5, duration=1), Drum(long_side=2.3, duration=10)
    span = programs.funis_span(build, Setting(1000, 0.0005)).history
    steps = (0.02, 0.0125, 0.01, 0.005)
    on_span = (Entrant("funis", partial(programs.funis_span, build), (25, 50, 75, 100), steps),
               Entrant("Chrono", partial(programs.chrono_span, build), (10, 13, 16, 20, 24), steps))
    return [
        Case("Rope sliding over a drum for 1 s", partial(travel_error, exact_travel(sliding)), 2,
             "%", on_drum(sliding)),
        Case("Rope held on it for 10 s", partial(creep, held), 0.06, "mm/s", on_drum(held)),
        Case("Shaken span", partial(history_error, span), 0.5, "%", on_span)]


def cheapest_setting(case: Case, entrant: Entrant) -> Setting | None:
    """Skips each setting that is as fine, in both mesh and step, as one that is known to do."""
    sound: list[Setting] = []
    for elements, step in itertools.product(entrant.meshes, entrant.steps):
        setting = Setting(elements, step)
        if all(step > known.step for known in sound):
            if case.error(entrant.run(setting).history) <= case.limit:
                sound.append(setting)
    costs = [min(entrant.run(setting).whole for _ in range(3)) for setting in sound]
    return sound[costs.index(min(costs))] if sound else None


def compare(case: Case) -> bool:
    """Prints a row for each program. They take turns, so that both meet the same load."""
    chosen = []
    for entrant in case.entrants:
        setting = cheapest_setting(case, entrant)
        if setting is None:
            print(f"| {case.title} | {entrant.name} has no setting that is accurate enough |")
            return False
        chosen.append((entrant, setting))
    turns = [[entrant.run(setting) for entrant, setting in chosen] for _ in range(TURNS)]
    times = [(statistics.median(turn[side].whole for turn in turns),
              statistics.median(turn[side].stepping for turn in turns)) for side in (0, 1)]
    for (entrant, setting), outcome, (whole, stepping) in zip(chosen, turns[0], times):
        is_ours = entrant is case.entrants[0]
        title = f"{case.title}, within {case.limit:g} {case.unit}" if is_ours else ""
        ratios = "" if is_ours else f"{whole / times[0][0]:.1f}; {stepping / times[0][1]:.1f}"
        print(f"| {title} | {entrant.name} | {setting.elements} | {setting.step:g} "
              f"| {case.error(outcome.history):.2g} | {1e3 * whole:.1f}; {1e3 * stepping:.1f} "
              f"| {ratios} |", flush=True)
    return times[1][0] >= TARGET * times[0][0]


def main() -> int:
    print("| Case | Program | Elements | Step (s) | Error | Whole process; stepping (ms) "
          "| Peer over funis |\n|---|---|---|---|---|---|---|")
    missed = [case.title for case in list_cases(Path(sys.argv[1])) if not compare(case)]
    print(f"\nTarget, at most 1/{TARGET} of the peer's time for the whole process:",
          "MISSED for " + "; ".join(missed) if missed else "met")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
