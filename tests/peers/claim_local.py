"""Poses as a gateway with a local browser, and prints the show's name or an error code."""

import sys

from pythonosc.tcp_client import SimpleTCPClient

client = SimpleTCPClient(sys.argv[1], 5020)
client.send_message("/gateway/peer", ["127.0.0.1", 1])
client.send_message("/show/name", [])
message = next(client.get_messages(30))
print(message.params[1 if message.address == "/error" else 0])
