// @ts-check
// The worker that runs a template's script. It answers each request of the page with a list of orders,
// which the page checks. Its content security policy lets it load nothing, and before the script runs,
// everything that could reach beyond this worker is taken away.
"use strict";

/** @typedef {{ ref: string, name: string, value: number, text: string }} Reading */
/** @typedef {{ name: string, active: boolean, bypass: boolean, parameters: (Reading | null)[] }} State */

(() => {
  const KEPT = `Array ArrayBuffer BigInt Boolean DataView Date Error EvalError Float32Array Float64Array Function Infinity
    Int8Array Int16Array Int32Array Intl JSON Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect
    RegExp Set String Symbol SyntaxError TypeError URIError Uint8Array Uint16Array Uint32Array WeakMap WeakSet
    clearInterval clearTimeout decodeURIComponent encodeURIComponent globalThis isFinite isNaN parseFloat parseInt
    self setInterval setTimeout undefined`.split(/\s+/);
  /** Different things that can be changed between two answers. */
  const MOST_ORDERS = 1000;
  const LONGEST_TEXT = 2000;

  const answer = self.postMessage.bind(self);
  /** A later order replaces an earlier one for the same thing. @type {Map<string, object>} */
  const orders = new Map();
  /** @type {Record<string, unknown>} */
  let listener = {};
  /** @type {State} */
  let state;
  /** @type {(object | null)[]} */
  let models = [];
  /** While a new view is told how things stand, which must not change the sound. */
  let isCatchingUp = false;

  /** @param {unknown} value */
  const text = (value) => String(value ?? "").slice(0, LONGEST_TEXT).replace(/\p{Surrogate}/gu, "\ufffd");

  /** @param {unknown[]} subject @param {object} order */
  function order(subject, order) {
    const key = subject.map(text).join("\n");
    orders.delete(key);
    if (orders.size < MOST_ORDERS) orders.set(key, order);
  }

  /** @param {unknown} error */
  const report = (error) => order(["error"], { error: text(error) });

  /** @param {string} callback @param {unknown[]} args */
  function call(callback, ...args) {
    try {
      const heard = listener[callback];
      if (typeof heard === "function") heard.apply(listener, args);
    } catch (error) {
      report(error);
    }
  }

  /** @param {Reading} reading @param {number} index */
  const parameterModel = ({ ref, name }, index) => ({
    ref,
    name,
    get value() {
      return state.parameters[index]?.value;
    },
    /** @param {unknown} value */
    setValue(value) {
      if (!Number.isFinite(Number(value))) throw new TypeError(`setValue needs a number, not ${text(value)}`);
      if (!isCatchingUp) order(["value", index], { value: [index, Math.min(Math.max(Number(value), 0), 1)] });
    },
  });

  const pluginModel = {
    get name() {
      return state.name;
    },
    /** @param {Record<string, unknown> | undefined} callbacks */
    setExternalListener: (callbacks) => void (listener = callbacks ?? {}),
    /** @param {unknown} ref */
    getParameter: (ref) =>
      models[state.parameters.findIndex((reading) => reading?.ref.toLowerCase() === text(ref).toLowerCase())] ?? null,
    /** @param {unknown} on */
    setBypass: (on) => void (isCatchingUp || order(["bypass"], { bypass: Boolean(on) })),
    /** @param {unknown} name */
    showView: (name) => void (isCatchingUp || order(["view"], { view: text(name) })),
    /** @param {unknown} selector @param {unknown} words */
    setText: (selector, words) => order(["text", selector], { text: [text(selector), text(words)] }),
    /** @param {unknown} selector @param {unknown} property @param {unknown} value */
    setStyle: (selector, property, value) =>
      order(["style", selector, property], { style: [text(selector), text(property), text(value)] }),
    /** @param {unknown} selector @param {unknown} names @param {unknown[]} on */
    setClass: (selector, names, ...on) =>
      order(["class", selector, on.length > 0 ? names : ""], {
        class: [text(selector), text(names), on.length > 0 ? Boolean(on[0]) : null],
      }),
  };

  /** @param {State | undefined} before */
  function tellChanges(before) {
    state.parameters.forEach((now, index) => {
      const old = before?.parameters[index];
      if (now && (now.value !== old?.value || now.text !== old.text)) call("parameterChanged", models[index], now.value, now.text);
    });
    if (state.active !== before?.active) call("activeChanged", state.active);
    if (state.bypass !== before?.bypass) call("bypassChanged", state.bypass);
    if (state.name !== before?.name) call("nameChanged", state.name);
  }

  /** @param {string} script */
  function start(script) {
    models = state.parameters.map((reading, index) => reading && parameterModel(reading, index));
    const quiet = () => {};
    try {
      new Function("pluginModel", "console", script)(pluginModel, { log: quiet, info: quiet, debug: quiet, warn: quiet, error: quiet });
    } catch (error) {
      report(error);
    }
    call("viewCreated");
    isCatchingUp = true;
    tellChanges(undefined);
    isCatchingUp = false;
  }

  self.addEventListener("message", (event) => {
    /** @type {{ script?: string, state?: State, closing?: boolean }} */
    const request = JSON.parse(event.data);
    const before = state;
    state = request.state ?? state;
    if (request.script !== undefined) start(request.script);
    else if (request.closing) call("viewWillBeDeleted");
    else tellChanges(before);
    answer(JSON.stringify([...orders.values()]));
    orders.clear();
  });
  self.addEventListener("error", (event) => {
    event.preventDefault();
    report(event.error ?? event.message);
  });
  self.addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    report(event.reason);
  });

  for (let holder = self; holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!KEPT.includes(name)) Reflect.deleteProperty(holder, name);
    }
  }
  answer("");
})();
