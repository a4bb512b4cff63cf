// A JACK server of the test's own, on the dummy device with 8 in and 8 out. Its blocks are long, so
// that a plug-in is in time beside a busy browser.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { rmSync } from "node:fs";
import { promisify } from "node:util";

import { eventually } from "./mixer.js";

export async function startJack(t) {
  const name = `foldback-${process.pid}`;
  const env = { ...process.env, JACK_DEFAULT_SERVER: name, JACK_NO_START_SERVER: "1", JACK_NO_AUDIO_RESERVATION: "1" };
  // JACK's tools now and then hang, even with their work done.
  const options = { env, encoding: "buffer", maxBuffer: 1 << 24, timeout: 6000, killSignal: "SIGKILL" };
  const run = async (program, ...args) => (await promisify(execFile)(program, args, options)).stdout;
  const started = [];
  const start = (line) => {
    const [program, ...args] = line.split(" ");
    const child = spawn(program, args, { env, stdio: "ignore" });
    started.unshift({ child, ended: once(child, "exit") });
  };
  t.after(async () => {
    for (const { child, ended } of started) {
      child.kill();
      await ended;
    }
    // One that dies on its way out keeps one of JACK's eight places, until its name is used again.
    if (started.at(-1).child.exitCode !== 0) await run("timeout", "1", "jackd", "-n", name, "-r", "-d", "dummy").catch(() => {});
  });
  start(`jackd -n ${name} -r -d dummy -r 48000 -p 1024 -C 8 -P 8`);
  await eventually(() => run("jack_lsp"));
  start("jack_simple_client tone");

  /** The host's port for a channel, counted from 1. */
  const port = async (direction, channel) => {
    const ports = String(await eventually(() => run("jack_lsp"))).split("\n");
    return ports.find((port) => port.startsWith("cpal") && port.endsWith(`:${direction}_${channel - 1}`));
  };
  return {
    env,
    /** Plays a sine with an amplitude of 0.2 into an input. */
    feed: (channel) =>
      eventually(async () => {
        const input = await port("in", channel);
        await run("jack_connect", "tone:output1", input).catch(() => {});
        assert.match(String(await run("jack_lsp", "-c", input)), /tone:output1/);
      }),
    /** An output's peak in dBFS in a typical 10 ms, which a dropout on a busy machine does not change. */
    async level(channel) {
      const path = join(tmpdir(), `${name}.wav`);
      await eventually(async () => run("jack_rec", "-f", path, "-d", "1", "-b", "24", "-B", "96000", await port("out", channel)));
      const samples = new Float32Array(new Uint8Array(await run("sox", path, "-t", "f32", "-")).buffer);
      rmSync(path);
      const peaks = Array.from({ length: 100 }, (_, piece) => Math.max(...samples.subarray(piece * 480, (piece + 1) * 480)));
      return 20 * Math.log10(peaks.sort((a, b) => a - b)[50]);
    },
  };
}
