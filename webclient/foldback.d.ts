// The part of wasm-bindgen's generated module that static/start.js uses.
export default function start(): Promise<unknown>;
