import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";

import { fromBuffer } from "osc-min";

import { REMOTE_NAME, button, centre, fingers, goTo, list, slider, valueOf } from "./support/browser.js";
import { eventually, startMixer } from "./support/mixer.js";
import { assertNear, becomes, demo, openPage } from "./support/scene.js";

/** How much of the Kick's meter is lit. */
const lit = (page) =>
  page.locator(".meter canvas").first().evaluate((bar) => {
    const { data } = bar.getContext("2d").getImageData(0, 0, 1, bar.height);
    return data.filter((alpha, index) => index % 4 === 3 && alpha > 0).length / bar.height;
  });

test("a device signs in by the link, stays signed in, and is shut out when the link is replaced", async (t) => {
  const { url, token, page: operator, folder } = await demo(t, "laptop");
  const remote = url.replace("127.0.0.1", REMOTE_NAME);
  const phone = await openPage(t, remote, "phone", { live: false });
  await phone.getByLabel("Or paste the link").fill(`${remote}/#token=0000`);
  await button(phone, "Use it").tap();
  await phone.getByText("That sign-in link is not valid").waitFor();
  await phone.goto(`${remote}/#token=${token}`);
  await slider(phone, "Kick level").waitFor();
  assert.equal(phone.url(), `${remote}/`);
  await phone.reload();
  await slider(phone, "Kick level").waitFor();

  await goTo(operator, "Settings");
  await button(operator, "Show the code").click();
  await operator.getByRole("img", { name: "QR code" }).screenshot({ path: join(folder, "code.png") });
  const scanned = execFileSync("zbarimg", ["--raw", "--quiet", "--nodbus", join(folder, "code.png")], { encoding: "utf8" });
  assert.equal(scanned.trim(), `${url}/#token=${token}`);
  await button(operator, "Replace the link").click();
  await button(operator, "Replace").click();
  await phone.getByText("Sign in to Foldback").waitFor();
});

test("a dead socket is noticed, the controls go off, and reconnecting replays nothing", async (t) => {
  let isCut = false;
  // The link is cut without a word, as when a phone leaves the Wi-Fi.
  const prepare = (page) =>
    page.routeWebSocket(/./, (browser) => {
      if (isCut) return;
      const gateway = browser.connectToServer();
      let isDead = false;
      browser.onMessage((packet) => (isDead ||= isCut) || gateway.send(packet));
      gateway.onMessage((packet) => (isDead ||= isCut) || browser.send(packet));
    });
  const { page, osc } = await demo(t, "phone", { prepare });
  const [hand, fader] = [await fingers(page), await centre(slider(page, "Kick level"))];
  await eventually(async () => assert.ok((await lit(page)) > 0.2));
  isCut = true;
  await hand.land(0, fader);
  await hand.slide({ 0: [0, -80] });
  await page.getByRole("alert").getByText("Offline").waitFor();
  await becomes(() => lit(page), 0);
  await osc.set("/track/2/gain", -22);

  isCut = false;
  await page.locator(".state.live").waitFor();
  await hand.slide({ 0: [0, -20] });
  await hand.lift(0);
  await becomes(() => valueOf(slider(page, "Snare level")), -22);
  assert.deepEqual([await osc.read("/track/1/gain"), await valueOf(slider(page, "Kick level"))], [-3, -3]);
  await eventually(async () => assert.ok((await lit(page)) > 0.2));
});

test("the page carries on by itself after the host or the gateway is killed", async (t) => {
  const { page, connect, signal } = await demo(t, "laptop");
  for (const [name, level] of [["gateway", -11], ["host", -12]]) {
    signal(name, "SIGKILL");
    await (await eventually(connect)).set("/track/1/gain", level);
    await becomes(() => valueOf(slider(page, "Kick level")), level);
    await page.locator(".state.live").waitFor();
  }
});

test("only the meters in view are asked for, they can be turned off, and they warn of clipping", async (t) => {
  const asked = [];
  const prepare = (page) =>
    page.on("websocket", (socket) =>
      socket.on("framesent", ({ payload }) => {
        const { address, args } = fromBuffer(new Uint8Array(payload));
        if (address === "/meters/subscribe") asked.push(args.map((arg) => arg.value));
      }),
    );
  const { page, osc } = await demo(t, "phone", { prepare });
  await becomes(() => [asked.at(-1)[0], asked.at(-1).slice(1).sort((a, b) => a - b)], [30, [1, 2, 3, 4, 5, 14]]);
  assert.equal(await page.locator(".meter[data-clip]").count(), 0);
  await osc.set("/track/1/signal/level", 0);
  await slider(page, "Kick level").locator(".meter[data-clip]").waitFor();

  await goTo(page, "Settings");
  await button(page, "Off").tap();
  await goTo(page, "Mix");
  await becomes(() => [asked.at(-1)[0], asked.at(-1).length > 1], [0, true]);
  await becomes(() => lit(page), 0);
});

test("Listen plays an output and the solo bus on a plain HTTP origin", async (t) => {
  const { url, token, osc } = await startMixer(t);
  await osc.command("/show/new", "default");
  await osc.set("/track/1/source", "sine");
  await osc.set("/track/1/gain", -6);
  await osc.set("/track/1/solo", 1);
  // Whatever the page sends to the speakers also goes to an analyser.
  const prepare = (page) =>
    page.addInitScript(() => {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (target) {
        if (target instanceof AudioDestinationNode) connect.call(this, (window.heard = new AnalyserNode(this.context, { fftSize: 16384 })));
        return connect.call(this, target);
      };
    });
  const page = await openPage(t, `${url.replace("127.0.0.1", REMOTE_NAME)}/#token=${token}`, "phone", { prepare });
  assert.equal(await page.evaluate(() => window.isSecureContext), false);

  const hears = (level) =>
    eventually(async () => {
      const samples = await page.evaluate(() => {
        const samples = new Float32Array(16384);
        window.heard.getFloatTimeDomainData(samples);
        return [...samples];
      });
      assertNear(20 * Math.log10(Math.max(...samples)), level, 0.1);
      // A 1 kHz sine repeats every 48 frames, across the joins between some twenty pieces.
      assert.ok(samples.slice(48).every((sample, index) => Math.abs(sample - samples[index]) < 0.0005));
    }, 30);
  await button(page, "Listen").tap();
  await hears(-20 - 6 - 3.01);
  await list(page, "Listen to").selectOption("Solo");
  await button(page, "Louder").tap();
  await hears(-20 - 3.01 + 3);
  await list(page, "Listen to").selectOption("Main");
  await osc.command("/show/new", "demo");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await button(page, "Listen").tap();
  await becomes(() => list(page, "Listen to").inputValue(), "track/14");
  await button(page, "Stop").tap();
  await becomes(() => page.evaluate(() => window.heard.context.state), "closed");
});

test("mixing begins before the rest of the client has come, and a failed fetch of that is tried again", async (t) => {
  let isReachable = false;
  const prepare = (page) => page.route(/later\.wasm/, (route) => (isReachable ? route.continue() : route.abort()));
  const { page, osc } = await demo(t, "phone", { prepare, whole: false, expected: /Failed to (fetch|load)/ });
  await button(page, "Kick mute").tap();
  await becomes(() => osc.read("/track/1/mute"), 1);
  await goTo(page, "Shows");
  await page.getByText("Loading this page").waitFor();
  isReachable = true;
  await page.getByRole("heading", { name: "Media" }).waitFor();
});
