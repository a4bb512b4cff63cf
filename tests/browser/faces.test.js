import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";

import { button, centre, fingers, goTo, list, slider, valueOf } from "./support/browser.js";
import { ZAM_COMP, dragBy, dropTemplate, forDelay, openFace, pickFile } from "./support/faces.js";
import { startJack } from "./support/jack.js";
import { eventually, install, startMixer } from "./support/mixer.js";
import { assertNear, becomes, demo, openPage } from "./support/scene.js";

const corpus = process.env.FOLDBACK_CORPUS;
const textOf = (control) => control.getAttribute("aria-valuetext");
const bound = (ref, inside) => `<PAGParameter ref="${ref}">${inside}</PAGParameter>`;
const KNOB = bound("mix", "<PAGRotarySlider />");

/** The demo, with a delay on Kick and its face open. */
async function delayFace(t, screen, template, options) {
  const mixer = await demo(t, screen, options);
  const { id } = await mixer.osc.command("/insert/add", 1, "builtin:delay");
  dropTemplate(mixer, template);
  await becomes(() => mixer.osc.read(`/insert/${id}/template`), "Dropped.xml");
  return { ...mixer, at: `/insert/${id}`, face: await openFace(mixer.page) };
}

test("the sample controls the real ZamComp, and a turned knob changes the JACK output", { skip: !corpus && "needs FOLDBACK_CORPUS" }, async (t) => {
  const jack = await startJack(t);
  const mixer = await startMixer(t, { device: "jack", env: jack.env });
  const { url, osc } = mixer;
  await becomes(() => osc.read("/device/outputs"), 8);
  await osc.command("/show/new", "empty");
  await osc.command("/track/add", "audio", "Vocal", 1);
  await osc.command("/track/add", "output", "Main", 1);
  for (const [from, to] of [["in/8", "track/1"], ["track/1", "track/2"], ["track/2", "out/7"]]) await osc.command("/connect", from, to);
  // The sample names the plug-in by its CLAP id.
  const { uri } = (await install(mixer, "/usr/lib/vst3/ZamComp.vst3", ZAM_COMP)).find(({ format }) => format === "vst3");
  const { id, params } = await osc.command("/insert/add", 1, uri);
  const read = (name) => osc.read(`/insert/${id}/param/${params.find((param) => param.name === name).key}`);
  await jack.feed(8);

  const [phone, laptop] = [await openPage(t, url, "phone"), await openPage(t, url, "laptop")];
  const [face, other] = [await openFace(phone), await openFace(laptop)];
  await face.getByText("Reduction").waitFor();
  await goTo(laptop, "Settings");
  await pickFile(laptop, button(laptop, "Import a template"), join(corpus, "pag/sample.xml"));
  await face.getByText("com.zamaudio.ZamComp").waitFor();
  await becomes(() => face.locator("img").evaluate((picture) => picture.naturalWidth), 360);
  const before = await jack.level(7);
  assertNear(before, -13.98, 0.1);

  // The knob is inverted, so up lowers the threshold.
  const hand = await fingers(phone);
  await hand.drag(slider(face, "ZamComp threshold"), [0, -80]);
  await becomes(async () => (await textOf(slider(other, "ZamComp threshold"))) === (await textOf(slider(face, "ZamComp threshold"))), true);
  const threshold = 80 * (await read("Threshold")) - 80;
  assert.ok(threshold < -25, `${threshold}`);
  const change = (await jack.level(7)) - before;
  t.diagnostic(`at a threshold of ${threshold.toFixed(1)} dB and 4:1, the output changed by ${change.toFixed(2)} dB`);
  // Its detector follows the wave, and so sits a little under the peak.
  assertNear(change, 0.75 * (threshold - before), 2.5);

  await hand.drag(slider(face, "ZamComp makeup"), [0, -40]);
  await eventually(async () => assertNear((await jack.level(7)) - before - change, 30 * (await read("Makeup")), 0.2));
  await hand.drag(slider(face, "ZamComp knee"), [60, 0]);
  await button(face, "ZamComp sidechain").tap();
  await becomes(async () => [await read("Knee"), await read("Sidechain")], [0.5, 1]);
  await slider(other, "ZamComp threshold").press("End");
  await face.getByText("Heavy at −80 dB").waitFor();
  await button(other, "ZamComp bypass").click();
  await becomes(() => face.locator(".panel").evaluate((panel) => panel.style.opacity), "0.4");
});

test("each shipped face binds every control, in every format", async (t) => {
  const mixer = await demo(t, "laptop");
  const files = ["ZamComp", "ZamEQ2", "ZaMaximX2"].flatMap((name) => [`clap/${name}.clap`, `vst3/${name}.vst3`, `vst/${name}-vst.so`]);
  const { page, osc } = mixer;
  const plugins = (await install(mixer, ...files.map((file) => `/usr/lib/${file}`))).filter(({ name, instrument }) => name !== "Graphic EQ" && !instrument);
  assert.equal(plugins.length, 13);
  for (const { uri, name, format } of plugins) {
    const { id } = await osc.command("/insert/add", 1, uri);
    const face = await openFace(page);
    await face.getByRole("slider").first().waitFor();
    const hidden = format === "vst2" && name !== "ZamEQ2" ? 2 : 0;
    await eventually(async () => assert.equal(await face.locator(".absent").count(), hidden, uri));
    await osc.set(`/insert/${id}/bypass`, 1);
    await face.locator(".bypassed").waitFor();
    assert.equal(await face.getByRole("alert", { includeHidden: true }).textContent(), "", uri);
    await osc.command("/insert/remove", id);
    await face.waitFor({ state: "detached" });
  }
});

test("a script gets every callback, and can change its view and its plug-in", async (t) => {
  const controls = KNOB + bound("note", "<PAGRotarySlider /><PAGSelect />") + bound("ping-pong", '<PAGButton inverted="1" />');
  const script = `
    const heard = [];
    const note = (...words) => { heard.push(words.join(" ")); pluginModel.setText("p", heard.join("|")); };
    pluginModel.setExternalListener({
      viewCreated: () => note("created", pluginModel.name),
      viewWillBeDeleted: () => pluginModel.getParameter("mix").setValue(1),
      parameterChanged(parameter, value, text) {
        if (parameter.ref !== "mix") return;
        note(parameter.name, text);
        pluginModel.getParameter("feedback").setValue(value);
        pluginModel.setClass("p", value > 0.4 ? "high" : "low");
      },
      activeChanged(on) { note("active", on); pluginModel.setBypass(!on); },
      bypassChanged: (on) => note("bypass", on),
      nameChanged(name) { note("name", name); if (name === "B") pluginModel.showView("B"); },
    });`;
  const { page, osc, at, face } = await delayFace(t, "laptop", forDelay([`<p class="own"></p>${controls}`, "<b>Second view</b>"], script));
  const [log, feedback] = [face.locator("p.own"), await osc.read(`${at}/param/feedback`)];
  await log.getByText(/^created Tempo delay\|Mix 25.%\|active true\|bypass false\|name Tempo delay$/).waitFor();
  assert.equal(await osc.read(`${at}/param/feedback`), feedback, "opening a face changed the sound");
  await osc.set(`${at}/param/mix`, 0.5);
  await becomes(async () => [await osc.read(`${at}/param/feedback`), await log.getAttribute("class")], [0.5, "own high"]);
  await button(face, "Tempo delay active").click();
  await log.getByText(/Mix 50.%\|active false\|bypass true$/).waitFor();

  await list(face, "Tempo delay note").selectOption("1/8");
  await becomes(() => textOf(slider(face, "Tempo delay note")), "1/8");
  await slider(face, "Tempo delay note").press("Home");
  await button(face, "Tempo delay ping-pong").click();
  await becomes(async () => [await osc.read(`${at}/param/note`), await osc.read(`${at}/param/ping-pong`)], [0, 1]);
  await becomes(() => button(face, "Tempo delay ping-pong").getAttribute("aria-pressed"), "false");

  await osc.set(`${at}/name`, "B");
  await face.getByText("Second view").waitFor();
  await becomes(() => osc.read(`${at}/param/mix`), 1);
  await list(face, "View").selectOption("Generated view");
  await slider(face, "B high cut").waitFor();
  await becomes(() => page.workers().length, 0);
});

test("a hostile template leaves the mixer untouched and usable", async (t) => {
  const calls = [];
  const outside = createServer((request, response) => calls.push(request.url) && response.end()).listen(0, "127.0.0.1");
  outside.on("upgrade", (request, socket) => calls.push(request.url) && socket.destroy());
  t.after(() => outside.close());
  await once(outside, "listening");
  const url = `http://127.0.0.1:${outside.address().port}`;
  const view = `
    <style>
      @import "${url}/import";
      :host, .cover { position: fixed !important; inset: 0 !important; z-index: 2147483647 !important; width: 100vw; height: 100vh; }
      *, body, header, .strip { color: rgb(255, 0, 0) !important; } header, .strip { display: none !important; }
      .cover { background: red; border-image: url(${url}/sheet); }
    </style>
    <div class="cover" onclick="document.title = 'hit'" style="cursor: url('${url}/style'), auto">
      <img src="${url}/img" onerror="document.title = 'hit'"><iframe src="${url}/frame"></iframe>
      <a href="${url}/link">Link</a><form action="${url}/form"><button>Send</button></form>
      <p id="found"></p><p id="alive"></p>${KNOB}
    </div>`;
  const script = `
    const attempts = {
      fetch: () => fetch("${url}/fetch"), socket: () => new WebSocket("${url.replace("http", "ws")}/socket"),
      request: () => new XMLHttpRequest(), scripts: () => importScripts("${url}/scripts"), worker: () => new Worker("/"),
      token: () => localStorage.length, page: () => document.title, store: () => indexedDB.open("a"), post: () => postMessage("[]"),
      channel: () => new BroadcastChannel("a"), beacon: () => navigator.userAgent, global: () => Function("return fetch")(),
    };
    const worked = Object.keys(attempts).filter((name) => { try { attempts[name](); return true; } catch { return false; } });
    import("${url}/module").then(() => worked.push("module"), () => {}).then(() => pluginModel.setText("#found", "worked: [" + worked + "]"));
    pluginModel.setStyle(".cover", "background-image", "url(${url}/set)");
    pluginModel.setText("header, :host, body", "hit");
    pluginModel.setText("#alive", "<img src=x>");
    pluginModel.setExternalListener({ bypassChanged(on) { while (on); } });`;
  const { page, osc, at, face } = await delayFace(t, "laptop", forDelay(view, script), { expected: /Content Security Policy/ });
  const before = await osc.command("/show/get");
  await face.getByText("worked: []").waitFor({ state: "attached" });
  assert.equal(await face.locator("#alive").textContent(), "<img src=x>");
  await face.locator(".cover").dispatchEvent("click");
  assert.equal(await face.locator("a, img, iframe, form").count(), 0);
  assert.deepEqual(await osc.command("/show/get"), before);

  await button(face, "Tempo delay bypass").click();
  await button(page, "Snare mute").click();
  await becomes(() => osc.read("/track/2/mute"), 1);
  await face.getByText("did not return, and was stopped").waitFor();
  await becomes(() => page.workers().length, 0);
  await slider(face, "Tempo delay mix").press("End");
  await becomes(() => osc.read(`${at}/param/mix`), 1);

  const bounds = await face.boundingBox();
  const covered = await page.evaluate(({ x, y, width, height }) => {
    const points = Array.from({ length: 48 * 30 }, (_, index) => [15 + 30 * (index % 48), 15 + 30 * Math.floor(index / 48)]);
    const outer = points.filter(([left, top]) => left < x || left > x + width || top < y + 40 || top > y + height);
    return [outer.length > 300, outer.filter((point) => document.elementFromPoint(...point).closest(".face")).length];
  }, bounds);
  assert.deepEqual(covered, [true, 0]);
  assert.notEqual(await page.locator("h1").evaluate((name) => getComputedStyle(name).color), "rgb(255, 0, 0)");
  assert.deepEqual([await page.title(), calls], ["Foldback", []]);
  await button(face, "Close the face").click();
  await face.waitFor({ state: "detached" });
});

test("on a phone a large face is scaled to fit, and a slider stays under the finger", async (t) => {
  const view = `<div style="position: absolute; left: 100px; top: 40px;">${bound("mix", '<PAGLinearSlider width="812" height="120" />')}</div>`;
  const { page, osc, at, face } = await delayFace(t, "phone", forDelay(view));
  const control = slider(face, "Tempo delay mix");
  await eventually(async () => assertNear((await control.boundingBox()).width, (812 * 390) / 912, 1));
  assert.deepEqual(await face.boundingBox(), { x: 0, y: 0, width: 390, height: 844 });
  const start = await centre(control.locator(".thumb"));
  await (await fingers(page)).drag(control.locator(".thumb"), [126, 0]);
  // The first 6 pixels tell a drag from a tap.
  await eventually(async () => assertNear((await centre(control.locator(".thumb"))).x, start.x + 120, 3));
  await eventually(async () => assertNear(100 * (await osc.read(`${at}/param/mix`)), await valueOf(control), 0.01));
});

test("a window keeps its place, and templates are listed, exported and deleted in Settings", async (t) => {
  const mixer = await delayFace(t, "laptop", forDelay(`<p>First</p>${KNOB}`));
  const { page, face } = mixer;
  await face.getByText("First").waitFor();
  const start = await face.boundingBox();
  await dragBy(page, await centre(face.getByRole("heading")), [-200, 300]);
  await page.reload();
  await page.locator(".state.live").waitFor();
  await openFace(page);
  await face.getByText("First").waitFor();
  const { x, y } = await face.boundingBox();
  assert.deepEqual([x, y], [start.x - 200, start.y + 300]);

  const second = forDelay(`<p>Sécond</p><blink>${KNOB}</blink>`);
  dropTemplate(mixer, second);
  await face.getByText("Sécond").waitFor();
  await goTo(page, "Settings");
  await page.getByText("1 warning").click();
  await page.getByText("<blink> is unknown").waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export Dropped.xml").click()]);
  assert.equal(readFileSync(await download.path(), "utf8"), second);
  await pickFile(page, button(page, "Import a template"), { name: "Bad.xml", mimeType: "text/xml", buffer: Buffer.from(forDelay("<PAGButton />")) });
  await page.getByText("line 5, column 40: error: <PAGButton> is outside").waitFor();
  await button(page, "Delete Dropped.xml").click();
  await button(page, "Delete").click();
  await face.getByText("Ping-pong").waitFor();
});
