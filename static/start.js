// @ts-check
// Starts the WebAssembly client. The content security policy allows no script in the page itself.
import start from "./foldback.js";

start().catch((/** @type {unknown} */ error) => {
  const placeholder = document.getElementById("loading");
  if (placeholder) {
    placeholder.textContent = `Foldback could not start (${String(error)}). Reload the page, or use a newer browser.`;
  }
});
