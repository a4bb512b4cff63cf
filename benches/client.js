// Measures the web client's first load and its frame rate, beside a page that does nothing.
import { createServer } from "node:http";

import { REMOTE_NAME, SCREENS, launch } from "../tests/browser/support/browser.js";
import { startMixer } from "../tests/browser/support/mixer.js";

const WIFI = { offline: false, latency: 20, downloadThroughput: 10e6 / 8, uploadThroughput: 10e6 / 8 };
const [TRACKS, ROUNDS, SECONDS] = [64, 5, 10];
const cleanUps = [];
const t = { after: (cleanUp) => cleanUps.unshift(cleanUp) };
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function show() {
  const values = (id) => ({ name: `Input ${id}`, source: "pink", "signal/pulse": 60 + id });
  const input = (_, index) => ({ id: index + 2, kind: "audio", channels: 1, values: values(index + 1), outputs: ["track/1"] });
  return { version: 3, tracks: [...Array.from({ length: TRACKS }, input), { id: 1, kind: "output", channels: 2, values: { name: "Main" } }] };
}

/** With an empty cache, and on plain HTTP from another machine, where a browser takes only gzip. */
async function load(browser, url, ready) {
  const page = await browser.newPage(SCREENS.phone);
  const [session, files] = [await page.context().newCDPSession(page), new Map()];
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", WIFI);
  session.on("Network.requestWillBeSent", ({ requestId, request }) => files.set(requestId, { isLater: request.url.includes("later.wasm") }));
  session.on("Network.loadingFinished", ({ requestId, encodedDataLength }) => (files.get(requestId).bytes = encodedDataLength));
  await page.goto(url, { waitUntil: "commit" });
  const time = await (await page.waitForFunction((ready) => document.querySelector(ready) && performance.now(), ready)).jsonValue();
  if (url.includes(REMOTE_NAME)) await page.locator(".faces").waitFor({ state: "attached" });
  await page.waitForTimeout(200);
  await page.close();
  const bytes = (isLater) => [...files.values()].reduce((sum, file) => sum + (file.isLater === isLater ? (file.bytes ?? 0) : 0), 0);
  return { time, first: bytes(false), later: bytes(true) };
}

async function frames(browser, url, screen) {
  const page = await browser.newPage(screen);
  await page.addInitScript(() => localStorage.setItem("foldback.meter-rate", "60"));
  await page.goto(url, { waitUntil: "networkidle" });
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
  const rate = await page.evaluate(async (seconds) => {
    let count = 0;
    for (const end = performance.now() + 1000 * seconds; performance.now() < end; count += 1) await new Promise(requestAnimationFrame);
    return count / seconds;
  }, SECONDS);
  const meters = await page.locator(".strip .meter").count();
  await page.close();
  return { rate, meters };
}

try {
  const [{ url, token }, browser] = [await startMixer(t, { show: show() }), await launch()];
  t.after(() => browser.close());
  const mixer = `${url.replace("127.0.0.1", REMOTE_NAME)}/#token=${token}`;
  const loads = [];
  for (let round = 0; round < ROUNDS; round += 1) loads.push(await load(browser, mixer, ".strip [role=slider]"));
  const { first, later } = loads[0];
  const server = createServer((request, response) => response.end(`<!doctype html><!--${"x".repeat(request.url === "/" ? first : 0)}--><p>`)).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await new Promise((listening) => server.on("listening", listening));
  const peer = `http://127.0.0.1:${server.address().port}`;
  const [time, floor] = [median(loads.map(({ time }) => time)), (await load(browser, peer, "p")).time];
  console.log(`first load: ${Math.round(first / 1000)} kB, and ${Math.round(later / 1000)} kB later`);
  console.log(`usable after ${Math.round(time)} ms, ${(time / floor).toFixed(1)} times a plain page of that size`);
  const screens = { ...SCREENS, wall: { viewport: { width: 5800, height: 620 } } };
  for (const name of ["phone", "laptop", "wall"]) {
    const [own, blank] = [await frames(browser, mixer, screens[name]), await frames(browser, `${peer}/blank`, screens[name])];
    console.log(`${name}: ${own.meters} meters at ${own.rate.toFixed(1)} frames a second, ${(own.rate / blank.rate).toFixed(2)} of a blank page's`);
  }
} finally {
  for (const cleanUp of cleanUps) await cleanUp();
}
