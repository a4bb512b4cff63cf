// A plain OSC client, for setting the scene and for asking the host what is true.
import { once } from "node:events";
import { connect } from "node:net";

import { fromBuffer, toBuffer } from "osc-min";

export class Osc {
  #socket;
  #bytes = Buffer.alloc(0);
  #waiting = [];
  #onAudio;

  static async connect(port) {
    const osc = new Osc();
    osc.#socket = connect({ host: "127.0.0.1", port, noDelay: true });
    osc.#socket.on("data", (bytes) => osc.#take(bytes));
    osc.#socket.on("error", () => {});
    osc.#socket.on("close", () => osc.#waiting.splice(0).forEach(({ reject }) => reject(new Error("the host has gone"))));
    await once(osc.#socket, "connect");
    return osc;
  }

  close() {
    this.#socket.destroy();
  }

  async read(address) {
    return (await this.#ask(address, []))[0];
  }

  async set(address, value) {
    this.#send(address, [value]);
    await this.command("/ping");
  }

  async command(address, ...args) {
    return JSON.parse((await this.#ask(address, [1, ...args]))[1]);
  }

  /** The left side of the next `frames` of a strip. */
  async listen(node, frames) {
    const samples = [];
    await this.command("/listen/start", node);
    await new Promise((done) => {
      this.#onAudio = (view) => {
        for (let at = 0; at < view.byteLength; at += 4) samples.push(view.getInt16(at) / 32768);
        if (samples.length >= frames) done();
      };
    });
    await this.command("/listen/stop");
    return samples.slice(0, frames);
  }

  /** The open show's tracks, by name. */
  async tracks() {
    const { tracks } = await this.command("/show/get");
    return Object.fromEntries(tracks.map((track) => [track.values.name, track]));
  }

  async #ask(address, args) {
    if (this.#socket.destroyed) throw new Error("the host has gone");
    this.#send(address, args);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #send(address, args) {
    const packet = toBuffer({ address, args });
    const length = Buffer.alloc(4);
    length.writeUInt32BE(packet.byteLength);
    this.#socket.write(Buffer.concat([length, Buffer.from(packet.buffer, packet.byteOffset, packet.byteLength)]));
  }

  #take(bytes) {
    this.#bytes = Buffer.concat([this.#bytes, bytes]);
    while (this.#bytes.length >= 4 && this.#bytes.length >= 4 + this.#bytes.readUInt32BE()) {
      const end = 4 + this.#bytes.readUInt32BE();
      const { address, args } = fromBuffer(new Uint8Array(this.#bytes.subarray(4, end)));
      this.#bytes = this.#bytes.subarray(end);
      if (address === "/listen/audio") {
        this.#onAudio?.(args[1].value);
        continue;
      }
      const [values, { resolve, reject }] = [args.map((arg) => arg.value), this.#waiting.shift()];
      if (address === "/error") reject(new Error(values.join(" ")));
      else resolve(values);
    }
  }
}
