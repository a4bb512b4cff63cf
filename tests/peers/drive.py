"""Drives a host with an empty show through python-osc: drive.py PORT 1.0|1.1"""

import json
import sys

from pythonosc.osc_bundle_builder import IMMEDIATELY, OscBundleBuilder
from pythonosc.osc_message_builder import build_msg
from pythonosc.tcp_client import SimpleTCPClient

client = SimpleTCPClient("127.0.0.1", int(sys.argv[1]), mode=sys.argv[2])


def answer(address, arguments):
    client.send_message(address, arguments)
    message = next(client.get_messages(30))
    return [message.address, *message.params]


address, number, reply = answer("/track/add", [7, "audio", "Voix ☂", 1])
assert (address, number, json.loads(reply)) == ("/reply", 7, {"id": 1})
assert answer("/track/1/name", []) == ["/track/1/name", "Voix ☂"]

# As a float, -2 starts with the byte that ends a SLIP frame.
bundle = OscBundleBuilder(IMMEDIATELY)
bundle.add_content(build_msg("/track/1/gain", -2.0))
bundle.add_content(build_msg("/track/1/mute", True))
client.send(bundle.build())
assert answer("/track/1/gain", []) == ["/track/1/gain", -2.0]
assert answer("/track/1/mute", []) == ["/track/1/mute", 1]
assert answer("/connect", [8, "track/1", "track/2"])[:3] == ["/error", 8, "not-found"]
