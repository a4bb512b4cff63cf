"""Measures the SoundFont player beside FluidSynth, with 256 voices sounding: soundfont.py FOLDBACK"""

import json
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from console import RATE
from pedalboard.io import AudioFile

BANK = Path("/usr/share/sounds/sf2/FluidR3_GM.sf2")
SECONDS = 60
ROUNDS = 3
# Each of its notes is a stereo pair of looped samples, which never dies away.
STRINGS = 48
NOTES = 128


@dataclass(frozen=True)
class Load:
    name: str
    wheel: int = 0
    effects: bool = False

    def song(self, seconds: int) -> bytes:
        """A tick is a second."""
        setup = [[0xC0, STRINGS], [0xB0, 1, self.wheel], [0xB0, 7, 40], [0xB0, 91, 60], [0xB0, 93, 60]]
        events = [[0, status | channel, *data] for channel in range(4) for status, *data in setup]
        events += [[0, 0x90 | note % 4, 36 + note // 4 + 8 * (note % 4), 100] for note in range(NOTES)]
        events += [[seconds * (channel == 0), 0xB0 | channel, 120, 0] for channel in range(4)]
        track = b"".join(map(bytes, [[0, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40], *events, [0, 0xFF, 0x2F, 0]]))
        return b"MThd\0\0\0\6\0\0\0\1\0\1MTrk" + len(track).to_bytes(4, "big") + track

    def foldback(self, folder: Path) -> list[str]:
        params = {"level": 0.8, "reverb": self.effects / 2, "chorus": self.effects / 2}
        insert = {"id": 3, "uri": "builtin:soundfont", "params": params, "data": {"bank": f"system:{BANK.name}"}}
        player = {"id": 1, "kind": "instrument", "channels": 2, "outputs": ["track/2"], "inserts": [insert]}
        show = {"version": 3, "tracks": [player, {"id": 2, "kind": "output", "channels": 2, "outputs": ["out/1-2"]}]}
        (folder / "data/shows").mkdir(parents=True, exist_ok=True)
        (folder / "data/shows/load.json").write_text(json.dumps(show))
        return [str(Path(sys.argv[1]).resolve()), "render", "--data-dir=data", "--block=64", "--midi=song.mid", "--output=out.wav"]

    def fluidsynth(self, folder: Path, interpolation: int) -> list[str]:
        (folder / f"interp{interpolation}").write_text(f"interp {interpolation}\n")
        flags = f"-niq -R {self.effects:d} -C {self.effects:d} -g 1 -r {RATE} -z 1024 -O float -T wav -o player.reset-synth=0"
        return ["fluidsynth", *flags.split(), "-f", f"interp{interpolation}", "-F", "out.wav", str(BANK), "song.mid"]


def processor_time(command: list[str], folder: Path, song: bytes) -> float:
    (folder / "song.mid").write_bytes(song)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def last_level(folder: Path) -> float:
    """Shows that both still had all their voices at the end."""
    with AudioFile(str(folder / "out.wav")) as file:
        file.seek((SECONDS - 10) * RATE)
        return float(10 * np.log10(np.mean(file.read(10 * RATE) ** 2)))


def main() -> None:
    print("| load | player | times real time | level, dB | Foldback's speed over it |\n|---|---|--:|--:|--:|")
    for load in [Load("held"), Load("vibrato", wheel=100), Load("vibrato, reverb and chorus", wheel=100, effects=True)]:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            players = {"Foldback": load.foldback(folder), "FluidSynth, 7 points": load.fluidsynth(folder, 7), "FluidSynth, 4 points": load.fluidsynth(folder, 4)}
            times, levels = {player: [] for player in players}, {}
            for player, command in list(players.items()) * ROUNDS:
                times[player].append([processor_time(command, folder, load.song(seconds)) for seconds in (1, 1 + SECONDS)])
                levels[player] = last_level(folder)
        # The short song takes away the time to start and to read the bank.
        spent = {player: float(np.diff(np.min(runs, axis=0))[0]) for player, runs in times.items()}
        for player, seconds in spent.items():
            print(f"| {load.name} | {player} | {SECONDS / seconds:.1f} | {levels[player]:.1f} | {seconds / spent['Foldback']:.1f} |")


if __name__ == "__main__":
    main()
