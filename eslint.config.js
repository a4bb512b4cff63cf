import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "dist", "benches/.venv", "tests/peers"] },
  js.configs.recommended,
  // Tests run in Node and hand functions to the page, so they see both sets of names.
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
];
