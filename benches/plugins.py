"""Measures the plug-in sandbox beside pedalboard in one process: plugins.py FOLDBACK"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pedalboard
from console import BLOCK, INPUTS, RATE, noise, write_wav
from pythonosc.tcp_client import SimpleTCPClient

PROGRAM = sys.argv[1]
SECONDS = 3
ROUNDS = 5
BLOCK_MICROSECONDS = 1e6 * BLOCK / RATE
LIVE_BLOCK = 128
LIVE_SECONDS = 10
# With more than this share of blocks late, no larger load is tried.
HOPELESS = 0.01

# ZamAutoSat is one line of arithmetic, so what it costs is the sandbox.
URIS = {"ZamAutoSat": "vst3:2046504473616C635441535A00000000", "ZamComp": "vst3:2046504473616C63504D435A00000000"}
THRESHOLD = 0.625
THRESHOLD_KEY = "7"


@dataclass(frozen=True)
class Load:
    """Mono tracks into one output, each with a chain of one plug-in."""

    plugin: str
    tracks: int
    chain: int = 1
    buffered: bool = False

    def insert_ids(self) -> range:
        return range(10_000, 10_000 + self.tracks * self.chain)

    def write(self, folder: Path) -> Path:
        ids = iter(self.insert_ids())
        params = {THRESHOLD_KEY: THRESHOLD} if self.plugin == "ZamComp" else {}
        insert = {"uri": URIS[self.plugin], "params": params, "values": {"buffered": self.buffered}}
        tracks: list[dict[str, object]] = [{"id": 1, "kind": "output", "channels": 1, "outputs": ["out/1"]}]
        for index in range(self.tracks):
            patch = {"inputs": [f"in/{index % INPUTS + 1}"], "outputs": ["track/1"]}
            inserts = [{"id": next(ids), **insert} for _ in range(self.chain)]
            tracks.append({"id": index + 2, "kind": "audio", "channels": 1, "inserts": inserts, **patch})
        (folder / "data/shows").mkdir(parents=True, exist_ok=True)
        (folder / "data/shows/load.json").write_text(json.dumps({"version": 2, "tracks": tracks}))
        return folder / "data"


def render(folder: Path, load: Load, cores: set[int]) -> float:
    """The mean time of a block, in microseconds."""
    command = [PROGRAM, "render", "--timing", "--data-dir", load.write(folder), "--block", str(BLOCK)]
    command += ["--input", folder / "noise.wav", "--output", folder / "out.wav"]
    output = subprocess.check_output(command, stderr=subprocess.DEVNULL, preexec_fn=lambda: os.sched_setaffinity(0, cores))
    return json.loads(output)["mean"]


def cost(folder: Path, load: Load, cores: set[int]) -> float:
    """What each plug-in adds to a block, in microseconds."""
    return (render(folder, load, cores) - render(folder, replace(load, chain=0), cores)) / len(load.insert_ids())


def run_peer(audio: np.ndarray) -> tuple[float, np.ndarray]:
    """Microseconds a block for each ZamComp, and the sum of their outputs."""
    plugins = [pedalboard.load_plugin("/usr/lib/vst3/ZamComp.vst3") for _ in audio]
    for plugin in plugins:
        plugin.parameters["threshold_db"].raw_value = THRESHOLD
        # The first call loads it again, which is not what is being measured.
        plugin(np.zeros(BLOCK, np.float32), RATE, buffer_size=BLOCK)
    began = time.perf_counter()
    outputs = [plugin(row, RATE, buffer_size=BLOCK, reset=False) for plugin, row in zip(plugins, audio, strict=True)]
    return 1e6 * (time.perf_counter() - began) / (audio.size / BLOCK), np.sum(outputs, axis=0).ravel()


@contextmanager
def running(command: list[str | Path], env: dict[str, str]) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def play(folder: Path, load: Load, env: dict[str, str]) -> tuple[float, int, float]:
    """Through JACK: the share of the plug-ins' blocks that was late, the dropouts, and the DSP load."""
    command = [PROGRAM, "host", "--data-dir", load.write(folder), "--device", "jack"]
    with running([*command, "--bind", "127.0.0.1", "--osc-port", "0"], env) as host:
        port = int(next(iter(host.stdout or [])).rsplit(":", 1)[1])
        client = SimpleTCPClient("127.0.0.1", port, mode="1.1")

        def read(address: str) -> float:
            client.send_message(address, [])
            return next(client.get_messages(30)).params[0]

        def counts() -> tuple[float, float]:
            return sum(read(f"/insert/{id}/late") for id in load.insert_ids()), read("/engine/dropouts")

        while any(read(f"/insert/{id}/revision") == 0 for id in load.insert_ids()):
            time.sleep(0.5)
        time.sleep(2)
        before, loads = counts(), []
        for _ in range(LIVE_SECONDS):
            time.sleep(1)
            loads.append(read("/engine/load"))
        late, dropouts = (now - then for now, then in zip(counts(), before, strict=True))
    blocks = max(1, len(load.insert_ids())) * LIVE_SECONDS * RATE / BLOCK
    return late / blocks, int(dropouts), statistics.median(loads)


def measure_renders(folder: Path) -> None:
    audio, every = noise(SECONDS, 0.25), os.sched_getaffinity(0)
    write_wav(folder / "noise.wav", audio)
    cases = {
        "sandbox, one plug-in": (Load("ZamAutoSat", 1), every),
        "sandbox, 8 in a chain": (Load("ZamAutoSat", 1, chain=8), every),
        "sandbox, 64 tracks": (Load("ZamAutoSat", 64), every),
        "ZamComp, 64 tracks, one core": (Load("ZamComp", 64), {min(every)}),
        "ZamComp, 64 tracks": (Load("ZamComp", 64), every),
    }
    rounds = [(run_peer(audio)[0], [cost(folder, *case) for case in cases.values()]) for _ in range(ROUNDS)]
    render(folder, Load("ZamComp", 64), every)
    gap = np.abs(np.fromfile(folder / "out.wav", "<f4", offset=58) - run_peer(audio)[1]).max()
    peer = statistics.median(peer for peer, _ in rounds)
    print(f"Rendered, medians of {ROUNDS} rounds. The two sums of 64 ZamComps differ by {20 * np.log10(gap):.0f} dB.\n")
    print(f"{'':<32}{'µs each':>8}{'fit a block':>13}")
    print(f"{'peer, ZamComp, one core':<32}{peer:>8.1f}{BLOCK_MICROSECONDS / peer:>13.0f}")
    for index, name in enumerate(cases):
        each = statistics.median(costs[index] for _, costs in rounds)
        verdict = f"{each / peer:.1f} times the peer's time"
        if name.startswith("sandbox"):
            verdict = f"aim of under 15: {'met' if each < 15 else 'MISSED'}"
        print(f"{name:<32}{each:>8.1f}{BLOCK_MICROSECONDS / each:>13.0f}   {verdict}")


def measure_live(folder: Path) -> None:
    name = f"foldback-bench-{os.getpid()}"
    env = {**os.environ, "JACK_DEFAULT_SERVER": name, "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1"}
    print(f"\nLive on jackd's dummy device, blocks of {LIVE_BLOCK}, {LIVE_SECONDS} s each.\n")
    print(f"{'':<32}{'late %':>8}{'dropouts':>10}{'DSP %':>7}{'µs each':>9}")
    with running(["jackd", "-R", "-n", name, "-d", "dummy", "-r", str(RATE), "-p", str(LIVE_BLOCK)], env):
        time.sleep(1)
        _, dropouts, idle = play(folder, Load("ZamComp", 1, chain=0), env)
        print(f"{'no plug-in':<32}{'':>8}{dropouts:>10}{idle:>7.1f}")
        for buffered in (False, True):
            for tracks in (1, 16, 32, 48, 64, 96, 128, 192, 256, 384):
                late, dropouts, dsp = play(folder, Load("ZamComp", tracks, buffered=buffered), env)
                each = (dsp - idle) / 100 * BLOCK_MICROSECONDS / tracks
                label = f"{tracks} ZamComp{', extra buffer' if buffered else ''}"
                print(f"{label:<32}{100 * late:>8.2f}{dropouts:>10}{dsp:>7.1f}{each:>9.1f}", flush=True)
                if late > HOPELESS:
                    break


# The peer's plug-ins print as they close. Python's own messages keep a way out.
sys.stderr = os.fdopen(os.dup(2), "w")
os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
with tempfile.TemporaryDirectory() as scratch:
    subprocess.check_output([PROGRAM, "plugins", "--data-dir", Path(scratch) / "data"])
    measure_renders(Path(scratch))
    measure_live(Path(scratch))
