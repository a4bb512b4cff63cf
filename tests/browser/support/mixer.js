// A real `foldback` on loopback, with a data folder of its own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { Osc } from "./osc.js";
import { SIGNALS } from "./signals.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
const program = process.env.FOLDBACK ?? join(target, "debug/foldback");

/** Puts plug-ins into a mixer's data folder: Debian's by their paths, and those of `tests/plugins` by their files' names. */
export async function install({ folder, osc }, ...files) {
  const built = join(target, "tmp/plugins");
  execFileSync("make", ["-sj2", "-C", join(root, "tests/plugins"), `OUT=${built}`]);
  for (const file of files) symlinkSync(resolve(built, file), join(folder, "data/plugins", basename(file)));
  return osc.command("/plugins/list");
}

/** Retries `check` until it stops throwing. */
export async function eventually(check, seconds = 15) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((wake) => setTimeout(wake, 40));
    }
  }
}

/** Starts the launcher, and stops it when the test `t` ends. With `show` null, it is a first start. */
export async function startMixer(t, { device = "virtual", flags = [], env = {}, show = SIGNALS } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "foldback-"));
  if (show) {
    mkdirSync(join(folder, "data/shows"), { recursive: true });
    writeFileSync(join(folder, "data/shows/demo.json"), JSON.stringify(show));
  }
  const where = ["--data-dir", join(folder, "data"), "--bind", "127.0.0.1", "--osc-port", "0", "--http-port", "0"];
  const launcher = spawn(program, [...where, "--no-open", "--no-system-plugins", "--device", device, ...flags], {
    env: { ...process.env, CLAP_PATH: "", VST3_PATH: "", VST_PATH: "", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let logged = "";
  launcher.stderr.on("data", (text) => (logged += text));
  const ended = once(launcher, "exit");
  t.after(async () => {
    launcher.kill();
    await ended;
    rmSync(folder, { recursive: true });
  });

  const printed = [];
  for await (const line of createInterface(launcher.stdout)) {
    printed.push(line);
    if (line.includes("#token=")) break;
  }
  const [url, oscPort] = [/http:\S+/.exec(printed[0])[0], Number(printed[1].split(":").pop())];
  const token = readFileSync(join(folder, "data/admin-token"), "utf8");
  const connect = async () => {
    const osc = await Osc.connect(oscPort);
    t.after(() => osc.close());
    await osc.command("/authenticate", token);
    return osc;
  };
  /** Sends a signal to the `host` or the `gateway`. */
  const signal = (name, which) => {
    const pid = execFileSync("pgrep", ["-P", String(launcher.pid), "-f", `foldback ${name}`], { encoding: "utf8" });
    process.kill(Number(pid), which);
  };
  return { program, url, token, folder, printed, log: () => logged, connect, signal, osc: await connect() };
}
