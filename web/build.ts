// Usage: build.ts WASM THIRD_PARTY OUT
// Bundles the page into OUT. THIRD_PARTY holds the C sources' licences.
import { build, type Metafile, type Plugin } from "esbuild";
import * as fs from "node:fs";
import { basename, join } from "node:path";

const [wasm, thirdParty, out] = process.argv.slice(2);
if (!wasm || !thirdParty || !out)
  throw new Error("usage: build.ts WASM THIRD_PARTY OUT");

const read = (path: string) => fs.readFileSync(path, "utf8");

/** A module whose value is the text of each file in a folder. */
function folderModule(name: string, folder: string): Plugin {
  const files = fs
    .readdirSync(folder)
    .filter((path) => /\.(rules|lam|imp|tm)$/.test(path))
    .sort()
    .map((path) => [path, read(join(folder, path))]);
  const contents = JSON.stringify(Object.fromEntries(files));
  return {
    name,
    setup(bundle) {
      const filter = new RegExp(`^${name}$`);
      bundle.onResolve({ filter }, () => ({ path: name, namespace: name }));
      bundle.onLoad({ filter }, () => ({ contents, loader: "json" }));
    },
  };
}

function licences({ inputs }: Metafile, cSources: string): string {
  const packages = Object.keys(inputs).flatMap(
    (path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const bundled = [...new Set(packages)].sort().flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => [folder.replace("node_modules/", ""), join(folder, name)]),
  );
  return [
    ["Rosser", "../LICENSE"],
    ["mini-gmp", join(cSources, "COPYING.LESSERv3")],
    ["mini-gmp", join(cSources, "COPYINGv3")],
    ["utf8proc", join(cSources, "LICENSE.md")],
    ...bundled,
  ]
    .map(([name, path = ""]) => `==== ${name} ====\n\n${read(path)}`)
    .join("\n\n");
}

fs.rmSync(out, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/main.ts", "src/library/worker.ts", "src/styles/style.css"],
  outdir: out,
  entryNames: "[name]",
  assetNames: "[name]",
  bundle: true,
  minify: true,
  metafile: true,
  charset: "utf8",
  target: ["chrome112", "firefox115", "safari16.4"],
  loader: { ".woff2": "file" },
  plugins: [
    folderModule("rule-sources", "../rules"),
    folderModule("example-sources", "../examples"),
  ],
});
for (const path of ["index.html", "icon.svg", wasm])
  fs.copyFileSync(path, join(out, basename(path)));
fs.writeFileSync(join(out, "licences.txt"), licences(metafile, thirdParty));
