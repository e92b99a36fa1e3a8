"""Times Wayfield, against scikit-fmm where a target names it. Usage: bench.py WAYFIELD FIGURE.svg [LARGE_SCENARIO]"""

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import skfmm
from matplotlib import pyplot
from numpy.typing import NDArray

from scale import bench_large_site, bench_scale
from timing import quickest, timed_run, verdict

SPACING = 0.2  # m
Array = NDArray[np.float64]


def crowded(side: int) -> Array:
    """Slowness with 0.6 people a square metre on it, and the target along one edge."""
    random = np.random.default_rng(1)
    slowness = np.ones((side, side))
    for x, y, value in random.uniform([0, 0, 1.2], [side, side, 2.5], (side * side * 1500 // 65536, 3)):
        rows, columns = np.ogrid[max(0, int(y) - 2) : min(side, int(y) + 3), max(0, int(x) - 2) : min(side, int(x) + 3)]
        slowness[rows, columns] = np.where(np.hypot(columns - x, rows - y) <= 1.5, value, slowness[rows, columns])
    slowness[:, -1] = 0
    return slowness


def march(slowness: Array, repeat: int) -> tuple[Array, float]:
    """scikit-fmm's travel times, and the median seconds it takes."""
    level_set = np.where(slowness == 0, 0.0, 1.0)
    speed = 1 / np.where(slowness == 0, 1, slowness)
    seconds = []
    for _ in range(repeat):
        start = time.perf_counter()
        times = skfmm.travel_time(level_set, speed, dx=SPACING, order=1)
        seconds.append(time.perf_counter() - start)
    return np.asarray(times), float(np.median(seconds))


def solve(wayfield: str, folder: Path, path: str) -> float:
    """The median seconds of a solve on one code path, or infinity if the processor lacks it."""
    command = [wayfield, "solve", str(folder / "in.npy"), "-o", str(folder / f"{path}.npy"), "--threads", "1", "--repeat", "11"]
    printed = subprocess.check_output(command, env={**os.environ, "WAYFIELD_SIMD": path}, text=True)
    found = re.search(rf"simd {path}: ([\d.]+) ms", printed)
    return float(found[1]) / 1e3 if found else math.inf


def bench_solver(wayfield: str, folder: Path, side: int) -> None:
    """Prints each code path's speed and error. The solvers take turns, and each one's best turn counts."""
    targets = {"avx512": 45, "avx2": 45, "off": 6}
    slowness = crowded(side)
    np.save(folder / "in.npy", slowness)
    turns = [[march(slowness, 11 if side < 500 else 3)[1], *(solve(wayfield, folder, path) for path in targets)] for _ in range(7)]
    peer_seconds, *own_seconds = (min(seconds) for seconds in zip(*turns))
    reference = march(slowness, 1)[0]
    print(f"{side} × {side} cells: scikit-fmm {peer_seconds * 1e3:.1f} ms")
    for (path, target), seconds in zip(targets.items(), own_seconds):
        if math.isinf(seconds):
            print(f"  {path:7} not on this processor")
            continue
        away = reference > 2  # m from the target
        error = np.max(np.abs(np.load(folder / f"{path}.npy")[away] / reference[away] - 1))
        ratio = peer_seconds / seconds
        print(f"  {path:7}{seconds * 1e3:8.3f} ms {ratio:6.1f} times as fast (at least {target}: {verdict(ratio >= target)}); differs by {error:.1e} (1 %: {verdict(error < 0.01)})")


def square_seconds(wayfield: str, folder: Path, strategy: str, demand: float, rounds: int) -> float:
    """Times simulated seconds 100 to 200 on one core, as the paper does."""
    arguments = ["square", "--threads=1", f"--strategy={strategy}", f"--set=sources.walkers.rate={demand}"]
    first, whole = quickest(wayfield, folder, [*arguments, "--max-time=100"], [*arguments, "--max-time=200"], rounds=rounds)
    return whole.wall - first.wall


def bench_square(wayfield: str, folder: Path) -> None:
    peer_before = min(march(crowded(256), 11)[1] for _ in range(5))
    second = square_seconds(wayfield, folder, "dynamic", 40, 5) / 100
    solves = second / min(peer_before, *(march(crowded(256), 11)[1] for _ in range(5)))
    print(f"square, dynamic, one core: a simulated second takes {second * 1e3:.1f} ms, {1 / second:.0f} times real time")
    print(f"  {solves:.2f} scikit-fmm solves (at most 0.6: {verdict(solves <= 0.6)})")


def draw_figure_13(wayfield: str, folder: Path, path: str) -> None:
    """Redraws figure 13 of Kretz et al. 2011."""
    demands = [0.1, 1, 5, 10, 20, 40]
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "wayfield"})
    figure, axes = pyplot.subplots(figsize=(6, 3.4), layout="constrained")
    for strategy, colour in (("dynamic", "#d55e00"), ("static", "#0072b2")):
        seconds = [square_seconds(wayfield, folder, strategy, demand, 2) for demand in demands]
        axes.plot(demands, seconds, "o-", color=colour, label=strategy)
        print(f"square, {strategy}, 100 simulated seconds: " + ", ".join(f"{value:.2f} s at {demand}/s" for demand, value in zip(demands, seconds)))
    axes.set(xlabel="demand (people/s)", ylabel="time to simulate 100 s (s)", xlim=(0, None), ylim=(0, None))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def bench_strategies(wayfield: str, folder: Path) -> None:
    """Times the first 30 simulated seconds of a full arena, which hold the same people under every strategy."""
    full = [f"--set=crowds.{block}.count=250" for block in range(4)]
    seconds = {}
    for strategy in ("static", "dynamic", "shortest", "locally-quickest", "sfpe", "lsp", "gsp", "lsq", "gsq"):
        seconds[strategy] = min(timed_run(wayfield, folder, "arena", *full, "--strategy", strategy, "--threads", "1", "--max-time", "30").wall for _ in range(3))
    print("arena, cost over that of static: " + ", ".join(f"{name} {value / seconds['static']:.2f}" for name, value in seconds.items()))
    dearest = max(value for name, value in seconds.items() if name != "dynamic")
    print(f"  door-based strategies at most 2: {verdict(dearest <= 2 * seconds['static'])}")


def offices() -> dict[str, object]:
    """A building of 200 rooms with 50 people each, along ten corridors that have an exit at either end."""
    rooms, doors, exits, crowds = [], [], [], []
    for y in range(0, 230, 23):
        rooms.append({"shape": [[0, y + 10], [100, y + 10], [100, y + 13], [0, y + 13]]})
        exits += [{"line": [[x, y + 10], [x, y + 13]]} for x in (0, 100)]
        for x in range(0, 100, 10):
            for bottom, wall in ((y, y + 10), (y + 13, y + 13)):
                shape = [[x, bottom], [x + 10, bottom], [x + 10, bottom + 10], [x, bottom + 10]]
                rooms.append({"shape": shape})
                doors.append({"line": [[x + 4, wall], [x + 5, wall]]})
                crowds.append({"shape": shape, "count": 50})
    return {"rooms": rooms, "doors": doors, "exits": exits, "crowds": crowds}


def bench_sfpe(wayfield: str, folder: Path) -> None:
    (folder / "offices.json").write_text(json.dumps(offices()))
    seconds = timed_run(wayfield, folder, str(folder / "offices.json"), "--strategy", "sfpe").wall
    summary = json.loads((folder / "run/summary.json").read_text())
    print(f"sfpe, all cores: {summary['people']['exited']} people out of 200 rooms, {summary['simulated_time']:.0f} simulated seconds in {seconds:.1f} s")


def bench_tower(wayfield: str, folder: Path) -> None:
    """Empties 30 storeys of 100 people above the ground floor."""
    storeys = ["--set=floors.storey.repeat=30", "--set=floors.storey.crowds.staff.count=100"]
    seconds, _, _, memory = timed_run(wayfield, folder, "office-tower", *storeys)
    summary = json.loads((folder / "run/summary.json").read_text())
    ratio = summary["simulated_time"] / seconds
    print(f"tower, dynamic, all cores: {summary['people']['exited']} people out in {summary['simulated_time']:.0f} simulated seconds")
    print(f"  {ratio:.1f} times real time (at least 5: {verdict(ratio >= 5)}); {memory:.0f} MB (under 1000: {verdict(memory < 1000)})")


def main() -> None:
    wayfield = sys.argv[1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bench_solver(wayfield, folder, 256)
        bench_solver(wayfield, folder, 1024)
        bench_square(wayfield, folder)
        draw_figure_13(wayfield, folder, sys.argv[2])
        bench_strategies(wayfield, folder)
        bench_sfpe(wayfield, folder)
        bench_tower(wayfield, folder)
        bench_scale(wayfield, folder)
        for path in sys.argv[3:]:
            bench_large_site(wayfield, folder, path)


if __name__ == "__main__":
    main()
