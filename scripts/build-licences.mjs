import { readdirSync, readFileSync } from "node:fs";

/** The bundles hold these libraries, so their notices go with them. */
export function licences(...results) {
  const paths = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
  });
  return notices.join("\n\n");
}
