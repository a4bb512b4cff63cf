"""Measures MIDI's delay over the network protocols, beside bare relays: midi.py FOLDBACK"""

import multiprocessing
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from console import INPUTS, write_show
from pythonosc.tcp_client import SimpleTCPClient

MESSAGES = 5000
PAUSE = 0.001
BOX = 9


def address(device: int) -> tuple[str, int]:
    return f"127.77.0.{device}", 50_000


def relay(own: int, to: int) -> None:
    with socket.socket(type=socket.SOCK_DGRAM) as port:
        port.bind(address(own))
        while True:
            port.sendto(port.recv(64), address(to))


def start_host(stack: ExitStack, device: int, routes: list[tuple[str, str]], invites: str = "") -> None:
    data = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "data"
    write_show(data, INPUTS)
    flags = ["--data-dir", str(data), "--bind", address(device)[0], "--osc-port", "0", "--device", "virtual"]
    host = stack.enter_context(subprocess.Popen([sys.argv[1], "host", "--no-system-plugins", *flags], stdout=subprocess.PIPE))
    stack.callback(host.terminate)
    client = stack.enter_context(SimpleTCPClient(address(device)[0], int(host.stdout.readline().rsplit(b":")[-1])))
    settings = {"moe/on": 1, "rtp/name": str(device), "rtp/peers": invites, "rtp/on": 1}
    for key, value in settings.items():
        client.send_message(f"/settings/{key}", [value])
    for route in routes:
        client.send_message("/midi/route/add", [1, *route])


def measure(paths: dict[str, tuple[int, int]]) -> dict[str, np.ndarray]:
    """Each path's delays in microseconds. A path is a first device, and the header that picks its port."""
    delays: dict[str, list[float]] = {name: [] for name in paths}
    with socket.socket(type=socket.SOCK_DGRAM) as box:
        box.bind(address(BOX))
        box.settimeout(2)
        for count in range(MESSAGES):
            message = bytes([0x90, count // 2 % 128, count % 2 * 100])
            for name, (device, header) in paths.items():
                time.sleep(PAUSE)
                began = time.perf_counter()
                box.sendto(bytes([header]) + message, address(device))
                while box.recv(64)[1:] != message:
                    pass
                delays[name].append(1e6 * (time.perf_counter() - began))
    return {name: np.array(times) for name, times in delays.items()}


def main() -> None:
    for own, to in [(3, BOX), (4, 3)]:
        multiprocessing.Process(target=relay, args=(own, to), daemon=True).start()
    with ExitStack() as stack:
        start_host(stack, 2, [("rtp/1", f"moe/{BOX}/a")])
        start_host(stack, 1, [(f"moe/{BOX}/a", f"moe/{BOX}/a"), (f"moe/{BOX}/b", "rtp/2")], address(2)[0])
        time.sleep(3)
        pairs = [("MoE, one host", "one relay"), ("MoE, RTP-MIDI and MoE, two hosts", "two relays")]
        delays = measure(dict(zip([*pairs[0], *pairs[1]], [(1, 0xA3), (3, 0xA3), (1, 0xB3), (4, 0xA3)], strict=True)))
    print("| path | median, µs | 99th percentile, µs | jitter, µs | 99th percentile over the peer's |\n|---|--:|--:|--:|--:|")
    for pair in pairs:
        for name in pair:
            low, median, rare = np.percentile(delays[name], [1, 50, 99])
            print(f"| {name} | {median:.0f} | {rare:.0f} | {rare - low:.0f} | {rare / np.percentile(delays[pair[1]], 99):.1f} |")


if __name__ == "__main__":
    main()
