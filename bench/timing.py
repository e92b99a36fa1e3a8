"""Runs Wayfield, and reads what a run cost."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    wall: float  # s, with the set-up
    setup: float  # s
    simulated: float  # s
    memory: float  # MB at the peak

    def second(self) -> float:
        """The wall seconds of a simulated one."""
        return (self.wall - self.setup) / self.simulated


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def timed_run(wayfield: str, folder: Path, *arguments: str) -> Cost:
    command = [wayfield, "run", *arguments, "--trajectories", "none", "--no-report", "-o", str(folder / "run")]
    # A child of this process would be charged with its memory, so GNU time measures.
    subprocess.run(["/usr/bin/time", "-f", "%M", "-o", str(folder / "memory"), *command], check=True, capture_output=True)
    timing, summary = (json.loads((folder / "run" / name).read_text()) for name in ("timing.json", "summary.json"))
    return Cost(timing["wall_time"], timing["phases"]["setup"], summary["simulated_time"], int((folder / "memory").read_text()) / 1024)


def quickest(wayfield: str, folder: Path, *variants: list[str], rounds: int = 3) -> list[Cost]:
    """The best run of each list of arguments. They take turns, so that a busy spell of the machine favours none."""
    costs = [[timed_run(wayfield, folder, *arguments) for arguments in variants] for _ in range(rounds)]
    return [min(runs) for runs in zip(*costs)]
