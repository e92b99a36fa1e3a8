"""Times this build against the first release, in turn and on the same work. Usage: release.py WAYFIELD [LARGE_SCENARIO]"""

import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from scale import hall, open_site, square_of, write
from timing import Cost, timed_run, verdict

RELEASE = "12616f0"


def build_release(folder: Path) -> str:
    source = folder / "source"
    source.mkdir()
    subprocess.run(["tar", "-x", "-C", str(source)], input=subprocess.check_output(["git", "archive", RELEASE]), check=True)
    subprocess.run(["go", "build", "-o", str(folder / "release"), "./cmd/wayfield"], cwd=source, check=True)
    return str(folder / "release")


def concourse(folder: Path) -> str:
    """1,600 people all over 100 × 100 m, who are bound for 16 exits round it."""
    lines = []
    for at in range(5, 100, 25):
        lines += [[[at, edge], [at + 3, edge]] for edge in (0, 100)] + [[[edge, at], [edge, at + 3]] for edge in (0, 100)]
    exits = [{"name": f"gate-{number}", "line": line} for number, line in enumerate(lines)]
    crowds = [{"shape": square_of(100), "count": 100, "goal": gate["name"]} for gate in exits]
    return write(folder / "concourse.json", {"rooms": [{"shape": square_of(100)}], "exits": exits, "crowds": crowds})


def best_of_each(programs: list[str], folder: Path, arguments: list[str], rounds: int) -> list[Cost]:
    turns = [[timed_run(program, folder, *arguments) for program in programs] for _ in range(rounds)]
    return [min(costs) for costs in zip(*turns)]


def whole_run(program: str, folder: Path, *flags: str) -> float:
    start = time.perf_counter()
    subprocess.run([program, "run", "square", "--threads=1", *flags, "-o", str(folder / "run")], check=True, capture_output=True)
    return time.perf_counter() - start


def show(work: str, simulated: float, seconds: list[float], target: float, memory: float = math.nan, most: float = math.inf) -> None:
    gain = seconds[0] / seconds[1]
    print(f"{work}: {seconds[1]:.2f} s, {simulated / seconds[1]:.1f} times real time; {gain:.2f} times as fast as the release (at least {target}: {verdict(gain >= target)})")
    if math.isfinite(most):
        print(f"  {memory:.0f} MB (at most {most:.0f}: {verdict(memory <= most)})")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        programs = [build_release(folder), sys.argv[1]]
        first, whole = (best_of_each(programs, folder, ["square", "--threads=1", f"--max-time={end}"], 3) for end in (100, 200))
        show("square, seconds 100 to 200", 100, [b.wall - a.wall for a, b in zip(first, whole)], 3)
        tower = ["office-tower", "--set=floors.storey.repeat=30", "--set=floors.storey.crowds.staff.count=100", "--max-time=100"]
        for work, arguments, rounds, target, most in [
            ("16 destinations, first 10 s", [concourse(folder), "--threads=1", "--max-time=10"], 2, 6, math.inf),
            ("ten people on 500 × 500 m, first 40 s", [open_site(folder), "--threads=1", "--max-time=40"], 2, 10, 120),
            ("250,000 people, two cores, first 3 s", [hall(folder, 250_000), "--threads=2", "--max-time=3"], 2, 4, 1000),
            ("30 storeys, two cores, first 100 s", [*tower, "--threads=2"], 2, 2.5, math.inf),
            *((f"{Path(path).stem}, two cores, first 100 s", [path, "--threads=2", "--max-time=100"], 2, 2.5, math.inf) for path in sys.argv[2:]),
        ]:
            costs = best_of_each(programs, folder, arguments, rounds)
            show(work, costs[1].simulated, [cost.wall - cost.setup for cost in costs], target, costs[1].memory, most)

        turns = [(whole_run(programs[1], folder, "--trajectories=none", "--no-report"), whole_run(programs[1], folder)) for _ in range(2)]
        plain, written = (min(seconds) for seconds in zip(*turns))
        print(f"square, one core: the default outputs add {100 * (written / plain - 1):.0f} % (at most 30: {verdict(written <= 1.3 * plain)})")


if __name__ == "__main__":
    main()
