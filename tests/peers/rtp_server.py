"""rtp_server.py ADDRESS PORT: pymidi's server, which prints each note that it receives."""

import sys

from pymidi import server


class Printer(server.Handler):
    def on_midi_commands(self, peer, command_list):
        for command in command_list:
            print(peer.name, command.command, command.channel, command.params.key, command.params.velocity, flush=True)


listener = server.Server([(sys.argv[1], int(sys.argv[2]))])
listener.add_handler(Printer())
listener.serve_forever()
