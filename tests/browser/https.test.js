import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { connect } from "node:tls";

import { REMOTE_NAME, button } from "./support/browser.js";
import { eventually, startMixer } from "./support/mixer.js";
import { becomes, openPage } from "./support/scene.js";

/** Fails unless the gateway proves that it has that certificate. */
async function verify(url, ca) {
  const socket = connect({ host: "127.0.0.1", port: Number(new URL(url).port), servername: "localhost", ca });
  await once(socket, "secureConnect");
  socket.destroy();
}

test("with its own certificate, a phone is led to HTTPS, signs in and keeps its screen on", async (t) => {
  const { url, token, osc, folder, printed, signal } = await startMixer(t, { flags: ["--https"] });
  assert.match(printed.at(-1), /^https:/);
  const prepare = (page) =>
    page.addInitScript(() => {
      const request = WakeLock.prototype.request;
      WakeLock.prototype.request = function (kind) {
        window.asked = kind;
        return request.call(this, kind);
      };
    });
  const phone = await openPage(t, `${url.replace("127.0.0.1", REMOTE_NAME)}/#token=${token}`, "phone", { ignoreHTTPSErrors: true, prepare });
  assert.deepEqual(await phone.evaluate(() => [location.protocol, isSecureContext, window.asked]), ["https:", true, "screen"]);
  await button(phone, "Kick mute").tap();
  await becomes(() => osc.read("/track/1/mute"), 1);
  assert.match((await openPage(t, url, "laptop")).url(), /^http:/);

  const made = readFileSync(join(folder, "data/certificate.pem"));
  signal("gateway", "SIGKILL");
  await phone.locator(".state:not(.live)").waitFor();
  await eventually(() => verify(url, made));
});

test("a certificate from OpenSSL is served, and a key that is not its own is named", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "foldback-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const [own, other] = ["own", "other"].map((name) => {
    const [certificate, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
    const words = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost".split(" ");
    execFileSync("openssl", [...words, "-out", certificate, "-keyout", key], { stdio: "ignore" });
    return { certificate, key };
  });
  const { url, program } = await startMixer(t, { flags: ["--certificate", own.certificate, "--key", own.key] });
  await verify(url, readFileSync(own.certificate));
  await assert.rejects(verify(url, readFileSync(other.certificate)));
  const wrong = ["gateway", "--bind", "127.0.0.1", "--http-port", "0", "--certificate", own.certificate, "--key", other.key];
  assert.throws(() => execFileSync(program, wrong, { stdio: "pipe", timeout: 10_000 }), /the key does not suit the certificate/);
});
