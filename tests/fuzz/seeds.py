"""Writes a few good files for each parser to start from: seeds.py FOLDER"""

import struct
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def chunk(name, *parts):
    body = b"".join(parts)
    return name + struct.pack("<I", len(body)) + body


def words(*numbers):
    return struct.pack(f"<{len(numbers)}H", *numbers)


def soundfont():
    name = bytes(20)
    tables = {
        b"phdr": name + bytes(18) + name + words(0, 0, 1) + bytes(12),
        b"pbag": words(0, 0, 1, 0),
        b"pmod": bytes(10),
        b"pgen": words(41, 0, 0, 0),
        b"inst": name + words(0) + name + words(1),
        b"ibag": words(0, 0, 4, 1),
        b"imod": words(0x81, 8, 900, 0, 0) + bytes(10),
        b"igen": words(9, 200, 7, 1200, 54, 1, 53, 0, 0, 0),
        b"shdr": name + struct.pack("<5I", 0, 32, 8, 24, 8000) + words(60, 0, 1) + bytes(46),
    }
    sound = chunk(b"LIST", b"sdta", chunk(b"smpl", bytes(range(64))), chunk(b"sm24", bytes(32)))
    return chunk(b"RIFF", b"sfbk", sound, chunk(b"LIST", b"pdta", *(chunk(*table) for table in tables.items())))


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in ROOT.glob(pattern)]


OSC = [b"/track/1/gain\0\0\0,f\0\0\xc0\xc0\0\0", b"/track/add\0\0,issi\0\0\0\0\0\0\1bus\0x\0\0\0\0\0\0\1"]
BUNDLE = b"#bundle\0" + bytes(8) + struct.pack(">I", len(OSC[0])) + OSC[0]
TRACK = bytes.fromhex("00903c01 09ff5103010203 81003c00 00f00201f7 00ff2f00")
RTP = ["806100010000000a00000001 03903c01", "806100030000000a00000001 43903e01 200001 000708 81f0 3cc0", "ffff494e00000002 00000001 00000002 7800"]
SEEDS = {
    "framing": [struct.pack(">I", len(packet)) + packet for packet in [*OSC, BUNDLE]] + [b"\xc0" + OSC[1] + b"\xc0"],
    "show": [*files("protocol/tests/shows/*"), b'{"version": 3, "values": {}, "inserts": [{"id": 1, "uri": "builtin:groovebox"}]}'],
    "pag": files("pag/tests/pag/*.xml", "static/templates/Chorus.xml"),
    "soundfont": [soundfont()],
    "tuning": [
        b"x\n2\n701.955\n2/1\n\0" + b"2\n0\n127\n60\n69\n440.0\n2\n0\nx\n",
        b'[Scale Begin]\n[Tuning]\nnote 1=100\n[Exact Tuning]\nBaseFreq=8.2\nnote 3=5.5\n[Functional Tuning]\nnote 9="#>-1 %100 ~999"\n',
        bytes.fromhex("f07f7f0802000140464000f7"),
        b"9ed3/2",
    ],
    "midi": [b"MThd" + struct.pack(">IHHH", 6, 1, 2, 96) + 2 * (b"MTrk" + struct.pack(">I", len(TRACK)) + TRACK)],
    "moe": [bytes.fromhex("a3903c01")],
    "rtp": [b"".join(bytes([len(datagram)]) + datagram for datagram in map(bytes.fromhex, RTP))],
}

for parser, seeds in SEEDS.items():
    folder = Path(sys.argv[1], parser)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
