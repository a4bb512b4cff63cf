"""Sets up console64 with noise at its inputs, and has `crowd.rs` put a crowd on it."""

import subprocess
import sys
import tempfile
from pathlib import Path

from console import INPUTS, noise, write_show, write_wav

with tempfile.TemporaryDirectory() as folder:
    data, played = Path(folder) / "data", Path(folder) / "input.wav"
    write_show(data, INPUTS)
    write_wav(played, noise(2, 0.1))
    command = ["cargo", "bench", "--locked", "--quiet", "--bench", "crowd", "--", sys.argv[1], str(data), str(played)]
    subprocess.run(command, check=True)
