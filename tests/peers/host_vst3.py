"""Plays a file through a VST3 plug-in in pedalboard: PLUG-IN IN.wav OUT.f32 NAME=VALUE...

Values run from 0 to 1. The output is one channel of raw 32-bit floats.
"""

import sys

import pedalboard
from pedalboard.io import AudioFile

path, source, target, *settings = sys.argv[1:]
plugin = pedalboard.load_plugin(path)
by_name = {parameter.name: parameter for parameter in plugin.parameters.values()}
for setting in settings:
    name, value = setting.split("=")
    by_name[name].raw_value = float(value)
with AudioFile(source) as file:
    plugin(file.read(file.frames), file.samplerate, buffer_size=64)[0].tofile(target)
