// Templates, and getting to a face.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { button, goTo, section } from "./browser.js";

export const ZAM_COMP = "/usr/lib/clap/ZamComp.clap";

/** A template for the built-in delay. */
export const forDelay = (views, script = "") => `<PAGConfig version="1.0"><plugin ref="Delay" id="builtin:delay">
  <parameters>
    <parameter ref="mix" /><parameter ref="FEEDBACK" /><parameter ref="note" /><parameter ref="ping-pong" type="switch" />
  </parameters>
  <views>${[views].flat().map((view, index) => `<view lang="pag-jsx" name="${"AB"[index]}">${view}</view>`).join("")}</views>
  <script>${script}</script></plugin></PAGConfig>`;

export const dropTemplate = ({ folder }, text) => writeFileSync(join(folder, "data/templates/Dropped.xml"), text);

/** Opens the face of the selected track's first insert. */
export async function openFace(page) {
  if (await button(page.getByRole("navigation"), "Channel").isVisible()) await goTo(page, "Channel");
  await section(page, "Inserts");
  await button(page, "Face").click();
  return page.locator(".face-window");
}

export async function pickFile(page, opener, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), opener.click()]);
  await chooser.setFiles(file);
}

export async function dragBy(page, from, [right, down]) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + right, from.y + down, { steps: 6 });
  await page.mouse.up();
}
