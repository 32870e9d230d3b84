// Paths are from the repository's root, where `npm run lint` runs, so that the playground is in reach.
import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["tests/interop/**", "bench/**"], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ["src/http/**"], languageOptions: { globals: globals.browser } },
];
