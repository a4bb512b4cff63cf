// A show of test signals, whose levels a test can know.
const PLAYERS = [
  ["Kick", "sine", 55, 96, -8, -3, 0],
  ["Snare", "pink", 1000, 48, -15, -5.5, 0],
  ["Hats", "pink", 1000, 384, -20, -12, 0.35],
  ["Bass", "sine", 110, 192, -12, -4, 0],
  ["Guitar", "sine", 329.63, 128, -14, -7, -0.5],
  ["Keys", "sine", 261.63, 64, -13, -6, 0.5],
  ["Organ", "sine", 220, 24, -14, -9, -0.2],
  ["Lead", "sine", 659.26, 72, -18, 1.5, 0],
  ["Bells", "sine", 880, 36, -16, -12, -0.3],
];
const KICK = { "hpf/on": true, "hpf/freq": 30, "eq/1/gain": 4, "eq/2/gain": -5, "eq/4/gain": 4.5, "comp/on": true, "comp/threshold": -14 };
const TO_HALL = { Snare: 35, Lead: 36, Bells: 37 };

function player([name, source, freq, pulse, level, gain, pan], index) {
  const monitor = (offset, gain) => ({ id: 15 + 2 * index + offset, target: 12 + offset, values: { tap: "pre-fader", gain, "follow-mute": true } });
  const hall = name in TO_HALL ? [{ id: TO_HALL[name], target: 33, values: { tap: "post-fader", gain: -6 } }] : [];
  return {
    id: index + 1,
    kind: "audio",
    channels: 1,
    values: { name, source, gain, pan, "signal/freq": freq, "signal/pulse": pulse, "signal/level": level, ...(index === 0 && KICK) },
    outputs: [index < 3 ? "track/10" : "track/11"],
    sends: [monitor(0, -10 - 4 * (index % 3)), monitor(1, -8 - 3 * (index % 4)), ...hall],
  };
}

const bus = (id, kind, name, channels, gain, outputs) => ({ id, kind, channels, values: { name, gain }, outputs });

export const SIGNALS = {
  version: 3,
  name: "demo",
  values: { "show/main": 14 },
  tracks: [
    ...PLAYERS.map(player),
    bus(10, "bus", "Drums", 2, 0, ["track/14"]),
    bus(11, "bus", "Music", 2, 0, ["track/14"]),
    { ...bus(33, "fx", "Hall", 2, -6, ["track/14"]), inserts: [{ id: 34, uri: "builtin:reverb" }] },
    bus(12, "output", "Wedge", 1, -4, []),
    bus(13, "output", "In-ear", 2, -6, []),
    bus(14, "output", "Main", 2, -20, ["out/1-2"]),
  ],
};
