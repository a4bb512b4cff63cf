"""Times `foldback render` beside its peer: run.py FOLDBACK"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from console import BLOCK, RATE, noise, run_peer, write_show, write_wav

PROGRAM = sys.argv[1]
SECONDS = 20
ROUNDS = 7
STAGES = ["hpf", "gate", "eq", "comp", "sends"]


@dataclass(frozen=True)
class Case:
    tracks: int = 64
    threads: int = 1
    sound: str = "noise"
    without: str | None = None

    def data_dir(self, folder: Path) -> Path:
        return folder / f"{self.tracks}-{self.without}"


CONSOLE = Case()
CASES = {
    "64 tracks": CONSOLE,
    "64 tracks, two threads": Case(threads=2),
    "64 tracks, silence": Case(sound="silence"),
    "512 tracks": Case(512),
    "512 tracks, two threads": Case(512, threads=2),
    "640 tracks": Case(640),
}

# `cpu` and `wall` are seconds for the whole process; the rest are microseconds for a block.
Figures = dict[str, float]


def render(folder: Path, case: Case) -> Figures:
    output = folder / "out.wav"
    output.unlink(missing_ok=True)
    command = [PROGRAM, "render", "--timing", "--data-dir", case.data_dir(folder), "--output", output]
    command += ["--input", folder / f"{case.sound}.wav", "--block", str(BLOCK), "--threads", str(case.threads)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - began
        if status != 0 or process.stdout is None:
            sys.exit(f"foldback render failed: {command}")
        return {"cpu": usage.ru_utime + usage.ru_stime, "wall": wall, **json.load(process.stdout)}


def live_megabytes(folder: Path) -> float:
    """The host's peak resident memory while it plays console64."""
    command = [PROGRAM, "host", "--data-dir", CONSOLE.data_dir(folder), "--input-file", folder / "noise.wav"]
    command += ["--bind", "127.0.0.1", "--osc-port", "0", "--block", str(BLOCK)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as host:
        time.sleep(3)
        status = Path(f"/proc/{host.pid}/status").read_text()
        host.terminate()
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def measure(folder: Path, audio: np.ndarray) -> tuple[float, dict[Case, Figures]]:
    """The medians of the peer and of each case, which take turns so that they share the machine's moods."""
    cases = [*CASES.values(), *(Case(without=stage) for stage in STAGES)]
    for case in cases:
        if not case.data_dir(folder).exists():
            write_show(case.data_dir(folder), case.tracks, case.without)
    rounds = [(run_peer(audio)[0], {case: render(folder, case) for case in cases}) for _ in range(ROUNDS)]
    medians = {
        case: {key: statistics.median(runs[case][key] for _, runs in rounds) for key in figures}
        for case, figures in rounds[0][1].items()
    }
    return statistics.median(peer for peer, _ in rounds), medians


def print_times(peer: float, ours: dict[Case, Figures]) -> None:
    print(f"{'':<26}{'CPU s':>8}{'wall s':>8}{'mean µs':>10}{'99.9 % µs':>11}{'worst µs':>10}")
    print(f"{'peer, 64 tracks':<26}{peer:>8.3f}")
    for name, case in CASES.items():
        print(f"{name:<26}", "{:>7.3f}{:>8.3f}{:>10.1f}{:>11.1f}{:>10.1f}".format(*ours[case].values()))
    block = ours[CONSOLE]["mean"]
    costs = {stage: block - ours[Case(without=stage)]["mean"] for stage in STAGES}
    costs["the rest of the engine"] = block - sum(costs.values())
    costs["files and start-up"] = ours[CONSOLE]["cpu"] * 1e6 / (SECONDS * RATE / BLOCK) - block
    print("\nµs a block on 64 tracks:", ", ".join(f"{name} {cost:.1f}" for name, cost in costs.items()), "\n")


def print_target(name: str, figure: float, least: float = 0, most: float = math.inf) -> None:
    target = f"{least} or more" if least else f"{most} or less"
    print(f"{name:<44}{figure:>7.2f}   {target:<14}{'met' if least <= figure <= most else 'MISSED'}")


def main(folder: Path) -> None:
    audio = noise(SECONDS, 0.25)
    write_wav(folder / "noise.wav", audio)
    # It begins with sound, so that every filter decays through the denormal numbers.
    write_wav(folder / "silence.wav", audio * (np.arange(audio.shape[1]) < 4800))
    peer, ours = measure(folder, audio)

    render(folder, CONSOLE)
    rendered = np.fromfile(folder / "out.wav", "<f4", offset=58)
    gap = 20 * np.log10(rendered.std() / run_peer(audio)[1].std())
    print(f"{SECONDS} s of audio, medians of {ROUNDS} rounds. Foldback's level is {gap:+.1f} dB from the peer's.\n")
    print_times(peer, ours)

    def ratio(one: Case, other: Case, key: str = "mean") -> float:
        return ours[one][key] / ours[other][key]

    print_target("speed over the peer's", peer / ours[CONSOLE]["cpu"], least=4)
    print_target("the same, against the aim", peer / ours[CONSOLE]["cpu"], least=10)
    print_target("speed of two threads on 512 tracks", ratio(Case(512), Case(512, threads=2), "wall"), least=1.5)
    # Two runs of one case differ by a few percent.
    print_target("block time with two threads on 64 tracks", ratio(Case(threads=2), CONSOLE), most=1.05)
    print_target("block time of silence over noise", ratio(Case(sound="silence"), CONSOLE), most=1.05)
    print_target("block time for a track, 640 over 64", ratio(Case(640), CONSOLE) / 10, most=1.3)
    if sys.platform == "linux":
        print_target("host memory on console64, MB", live_megabytes(folder), most=100)


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
