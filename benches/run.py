"""Times `foldback render` beside its peer: run.py FOLDBACK"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from console import BLOCK, BUSES, noise, run_peer, write_show, write_wav

PROGRAM = sys.argv[1]
SECONDS = 20
ROUNDS = 5


@dataclass
class Render:
    """Seconds for the whole process, and microseconds for a block."""

    cpu: float
    wall: float
    block: dict[str, float]


def render(folder: Path, tracks: int, sound: str = "noise", threads: int = 1) -> Render:
    output = folder / "out.wav"
    output.unlink(missing_ok=True)
    command = [PROGRAM, "render", "--timing", "--data-dir", folder / str(tracks), "--output", output]
    command += ["--input", folder / f"{sound}.wav", "--block", str(BLOCK), "--threads", str(threads)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - began
        if status != 0 or process.stdout is None:
            sys.exit(f"foldback render failed: {command}")
        return Render(usage.ru_utime + usage.ru_stime, wall, json.load(process.stdout))


def live_megabytes(folder: Path) -> float:
    """The host's peak resident memory while it plays console64."""
    command = [PROGRAM, "host", "--data-dir", folder / "64", "--input-file", folder / "noise.wav"]
    command += ["--bind", "127.0.0.1", "--osc-port", "0", "--block", str(BLOCK)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as host:
        time.sleep(3)
        status = Path(f"/proc/{host.pid}/status").read_text()
        host.terminate()
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def report(name: str, figure: float, target: str, is_met: Callable[[float], bool]) -> None:
    print(f"{name:<46}{figure:>8.2f}   {target:<14}{'met' if is_met(figure) else 'MISSED'}")


def main(folder: Path) -> None:
    audio = noise(SECONDS, 0.25)
    write_wav(folder / "noise.wav", audio)
    # It begins with sound, so that every filter decays through the denormal numbers.
    write_wav(folder / "silence.wav", audio * (np.arange(audio.shape[1]) < 4800))
    for tracks in (64, 512, 640):
        write_show(folder / str(tracks), tracks)
    cases: dict[str, tuple[int, str, int]] = {
        "64 tracks": (64, "noise", 1),
        "64 tracks, two threads": (64, "noise", 2),
        "64 tracks, silence": (64, "silence", 1),
        "512 tracks": (512, "noise", 1),
        "512 tracks, two threads": (512, "noise", 2),
        "640 tracks": (640, "noise", 1),
    }
    peer_times: list[float] = []
    runs: dict[str, list[Render]] = {name: [] for name in cases}
    for _ in range(ROUNDS):
        peer_times.append(run_peer(audio)[0])
        for name, case in cases.items():
            runs[name].append(render(folder, *case))

    render(folder, 64)
    ours = np.fromfile(folder / "out.wav", "<f4", offset=58).reshape(-1, BUSES + 2)
    gap = 20 * np.log10(ours.std() / run_peer(audio)[1].std())
    peer = statistics.median(peer_times)
    print(f"{SECONDS} s of audio, medians of {ROUNDS} rounds. Foldback's level is {gap:+.1f} dB from the peer's.\n")
    print(f"{'':<26}{'CPU s':>8}{'wall s':>8}{'mean µs':>10}{'99.9 % µs':>11}{'worst µs':>10}")
    print(f"{'peer, 64 tracks':<26}{peer:>8.3f}")
    medians = {}
    for name, renders in runs.items():
        block = {key: statistics.median(run.block[key] for run in renders) for key in renders[0].block}
        times = (statistics.median(getattr(run, key) for run in renders) for key in ("cpu", "wall"))
        run = medians[name] = Render(*times, block)
        print(f"{name:<26}{run.cpu:>8.3f}{run.wall:>8.3f}{block['mean']:>10.1f}{block['p99.9']:>11.1f}{block['worst']:>10.1f}")

    def ratio(one: str, other: str) -> float:
        return medians[one].block["mean"] / medians[other].block["mean"]

    print()
    report("speed over the peer's, whole process", peer / medians["64 tracks"].cpu, "4, toward 10", lambda x: x >= 4)
    two_threads = medians["512 tracks"].wall / medians["512 tracks, two threads"].wall
    report("two threads on 512 tracks, whole process", two_threads, "1.5 or more", lambda x: x >= 1.5)
    report("two threads on 512 tracks, a block", ratio("512 tracks", "512 tracks, two threads"), "1.5 or more", lambda x: x >= 1.5)
    # Two runs of one case differ by a few percent.
    report("cost of two threads on 64 tracks, a block", ratio("64 tracks, two threads", "64 tracks"), "1 (± 5 %)", lambda x: x <= 1.05)
    report("cost of silence over noise, a block", ratio("64 tracks, silence", "64 tracks"), "1 (± 5 %)", lambda x: x <= 1.05)
    report("cost of a track, 640 over 64, a block", ratio("640 tracks", "64 tracks") / 10, "1.3 or less", lambda x: x <= 1.3)
    if sys.platform == "linux":
        report("host memory on console64, MB", live_megabytes(folder), "under 100", lambda x: x < 100)


with tempfile.TemporaryDirectory() as scratch:
    main(Path(scratch))
