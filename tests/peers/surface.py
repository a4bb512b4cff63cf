"""A JACK client whose port surface:out sends each line of standard input, as decimal bytes."""

import collections
import signal
import sys

import jack

waiting = collections.deque()
client = jack.Client("surface", no_start_server=True)
port = client.midi_outports.register("out")


@client.set_process_callback
def process(_frames):
    port.clear_buffer()
    if waiting:
        port.write_midi_event(0, waiting.popleft())


signal.signal(signal.SIGTERM, lambda *_: sys.exit())
with client:
    for line in sys.stdin:
        waiting.append(bytes(map(int, line.split())))
