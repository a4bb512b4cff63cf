// An MoE stage box on loopback, and the way to the MIDI page.
import { createSocket } from "node:dgram";
import { once } from "node:events";

import { button, goTo } from "./browser.js";

/** Device 2, beside a mixer that is device 1. It keeps a table and answers probes. */
export async function stageBox(t) {
  const socket = createSocket("udp4").bind(50_000, "127.0.0.2");
  await once(socket, "listening");
  t.after(() => socket.close());
  const [table, heard] = [[], []];
  const send = (...bytes) => socket.send(Buffer.from(bytes), 50_000, "127.0.0.1");
  socket.on("message", ([kind, ...rest]) => {
    if (kind === 0x0f) table.push(rest);
    else if (kind === 0x08) table.forEach((entry) => send(0x80, ...entry));
    else heard.push([kind, ...rest]);
  });
  return { table, heard, join: () => send(255, 255, 255, 255), play: (...message) => send(0xaa, ...message) };
}

export async function midiPart(page, name) {
  if (await page.locator(".midi-page").isHidden()) {
    const hasTab = await button(page.getByRole("navigation"), "MIDI").isVisible();
    if (!hasTab) await goTo(page, "Routing");
    await button(page, "MIDI").click();
  }
  await button(page.getByRole("group", { name: "Part" }), name).click();
}
