"""The reference load, console64, as a Foldback show and as the same strips in JUCE."""

import json
import struct
import time
from pathlib import Path

import numpy as np
import pedalboard

RATE = 48_000
BLOCK = 64
INPUTS = 64
BUSES = 16
SEND_DB = -20.0
HIGH_PASS_HZ = 80.0
GATE_DB = -50.0
# Hz and dB of each EQ band.
BANDS = [(120.0, 3.0), (600.0, -4.0), (2500.0, 2.0), (8000.0, -3.0)]
THRESHOLD_DB = -24.0
RATIO = 4.0


def noise(seconds: float, level: float) -> np.ndarray:
    """A row for each input."""
    shape = (INPUTS, int(seconds * RATE))
    return np.random.default_rng(1).uniform(-level, level, shape).astype(np.float32)


def write_wav(path: Path, audio: np.ndarray) -> None:
    channels, data = len(audio), audio.T.astype("<f4").tobytes()
    header = struct.pack("<4sI4s", b"RIFF", 36 + len(data), b"WAVE")
    header += struct.pack("<4sIHHIIHH", b"fmt ", 16, 3, channels, RATE, RATE * channels * 4, channels * 4, 32)
    path.write_bytes(header + struct.pack("<4sI", b"data", len(data)) + data)


def write_show(data_dir: Path, tracks: int, without: str | None = None) -> None:
    """Beyond 64 tracks, the inputs are used again. `without` names a stage, or `sends`, to leave out."""
    values: dict[str, float] = {
        "hpf/on": 1,
        "hpf/freq": HIGH_PASS_HZ,
        "gate/on": 1,
        "gate/threshold": GATE_DB,
        "comp/on": 1,
        "comp/threshold": THRESHOLD_DB,
        "comp/ratio": RATIO,
    }
    for band, (hertz, gain) in enumerate(BANDS, 1):
        values |= {f"eq/{band}/freq": hertz, f"eq/{band}/gain": gain}
    if without not in (None, "sends"):
        values[f"{without}/on"] = 0
    main = BUSES + 1
    show: list[dict[str, object]] = [
        {"id": bus, "kind": "output", "channels": 1, "outputs": [f"out/{bus + 2}"]} for bus in range(1, main)
    ]
    show.append({"id": main, "kind": "output", "channels": 2, "outputs": ["out/1-2"]})
    for index in range(tracks):
        track = main * (index + 1) + 1
        sends = [{"id": track + bus, "target": bus, "values": {"gain": SEND_DB}} for bus in range(1, main)]
        patch = {"inputs": [f"in/{index % INPUTS + 1}"], "outputs": [f"track/{main}"], "sends": sends}
        if without == "sends":
            del patch["sends"]
        show.append({"id": track, "kind": "audio", "channels": 1, "values": values, **patch})
    (data_dir / "shows").mkdir(parents=True)
    (data_dir / "shows/console.json").write_text(json.dumps({"version": 1, "tracks": show}))


def run_peer(audio: np.ndarray) -> tuple[float, np.ndarray]:
    """Its processor time from memory to memory, and its outputs in Foldback's order."""
    boards = [
        pedalboard.Pedalboard(
            [
                pedalboard.HighpassFilter(HIGH_PASS_HZ),
                pedalboard.NoiseGate(GATE_DB, 10, 1, 100),
                *(pedalboard.PeakFilter(hertz, gain, 1.0) for hertz, gain in BANDS),
                pedalboard.Compressor(THRESHOLD_DB, RATIO, 10, 100),
            ]
        )
        for _ in audio
    ]
    gains = np.full((BUSES + 2, len(audio)), 10 ** (SEND_DB / 20), np.float32)
    gains[:2] = 0.5**0.5
    strips = np.ones_like(audio)
    began = time.process_time()
    for index, board in enumerate(boards):
        strips[index] = board(audio[index], RATE, buffer_size=BLOCK)
    outputs = gains @ strips
    return time.process_time() - began, outputs
