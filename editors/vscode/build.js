// Bundle the extension with its client library, and put the YAML schema beside it.
const fs = require("node:fs");

require("esbuild").buildSync({
  entryPoints: ["extension.js"],
  bundle: true,
  platform: "node",
  external: ["vscode"],
  minify: true,
  outdir: "dist",
});
fs.copyFileSync("../../docs/layout.schema.json", "dist/layout.schema.json");
fs.mkdirSync("../../dist", { recursive: true });
