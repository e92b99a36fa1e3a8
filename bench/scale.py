"""How the cost grows with people, floor and cores."""

import json
from pathlib import Path

from timing import quickest, timed_run, verdict


def square_of(side: float) -> list[list[float]]:
    return [[0, 0], [side, 0], [side, side], [0, side]]


def write(path: Path, scenario: dict[str, object]) -> str:
    path.write_text(json.dumps(scenario))
    return str(path)


def hall(folder: Path, people: int) -> str:
    """A square with 0.5 people/m², who are all bound for its east side."""
    side = round((2 * people) ** 0.5, 1)
    crowd = {"shape": square_of(side), "count": people}
    return write(folder / f"hall-{people}.json", {"rooms": [{"shape": square_of(side)}], "exits": [{"line": [[side, 0], [side, side]]}], "crowds": [crowd]})


def open_site(folder: Path) -> str:
    """Ten people anywhere on 500 × 500 m, each bound for another of its 20 exits."""
    lines = []
    for at in range(50, 500, 100):
        lines += [[[at, edge], [at + 4, edge]] for edge in (0, 500)] + [[[edge, at], [edge, at + 4]] for edge in (0, 500)]
    exits = [{"name": f"gate-{number}", "line": line} for number, line in enumerate(lines)]
    crowds = [{"shape": square_of(500), "count": 1, "goal": f"gate-{2 * person + person % 2}"} for person in range(10)]
    return write(folder / "site.json", {"rooms": [{"shape": square_of(500)}], "exits": exits, "crowds": crowds})


def bench_scale(wayfield: str, folder: Path) -> None:
    small, large = ([hall(folder, people), "--max-time=10"] for people in (5_000, 50_000))
    few, many, shared = quickest(wayfield, folder, [*small, "--threads=1"], [*large, "--threads=1"], [*large, "--threads=2"])
    time, memory, gain = many.second() / few.second(), many.memory / few.memory, many.second() / shared.second()
    print(f"50,000 people on 100,000 m² against 5,000 on 10,000 m²: {time:.1f} times the time and {memory:.1f} the memory (at most 11: {verdict(max(time, memory) <= 11)})")
    print(f"  the larger, which has one destination, on two cores: {gain:.2f} times as fast as on one (at least 1.6: {verdict(gain >= 1.6)})")

    site = timed_run(wayfield, folder, open_site(folder), "--threads=2")
    met = site.setup <= 3 and site.memory < 1000 and site.second() < 1
    print(f"ten people on 500 × 500 m: set up in {site.setup:.1f} s, {site.memory:.0f} MB, {1 / site.second():.1f} times real time (3 s, 1 GB, 1: {verdict(met)})")

    stadium = timed_run(wayfield, folder, "stadium", "--threads=2")
    ratio = stadium.simulated / stadium.wall
    print(f"stadium, two cores: {stadium.simulated:.0f} simulated seconds, {ratio:.1f} times real time, {stadium.memory:.0f} MB (2, 1 GB: {verdict(ratio >= 2 and stadium.memory < 1000)})")


def bench_large_site(wayfield: str, folder: Path, path: str) -> None:
    cost = timed_run(wayfield, folder, path, "--threads=2")
    ratio = cost.simulated / cost.wall
    print(f"{Path(path).stem}, two cores: {cost.simulated:.0f} simulated seconds, {ratio:.1f} times real time (at least 15: {verdict(ratio >= 15)})")
