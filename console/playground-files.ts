import { readFileSync } from "node:fs";
import type { Plugin } from "vite";

/** What the server's playground would otherwise load from a CDN. Its page pins each file by a hash. */
const FILES = {
  graphiql: ["graphiql.css", "graphiql.js"],
  react: ["umd/react.production.min.js"],
  "react-dom": ["umd/react-dom.production.min.js"],
};

/** Copies them to `playground/PACKAGE@VERSION/PATH`, from the `playground-*` aliases in package.json. */
export const playgroundFiles = (): Plugin => ({
  name: "playground-files",
  generateBundle() {
    for (const [name, paths] of Object.entries(FILES)) {
      const read = (path: string) => readFileSync(`node_modules/playground-${name}/${path}`);
      const { version } = JSON.parse(read("package.json").toString()) as { version: string };
      for (const path of paths) {
        this.emitFile({
          type: "asset",
          fileName: `playground/${name}@${version}/${path}`,
          source: read(path),
        });
      }
    }
  },
});
