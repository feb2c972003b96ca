import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { serve } from "../../scripts/chromium.mjs";
import { workspace } from "../support/command.ts";

test("greenbar web serves the workbench and nothing else, on loopback, until it is interrupted", async () => {
  const { server, address } = await serve();
  onTestFinished(() => server.kill());
  const statusOf = async (path, method = "GET") => (await fetch(address + path, { method })).status;
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(`${address}?x`)).text()).toContain("<title>greenbar");
  expect(await (await fetch(`${address}LICENSES.txt`)).text()).toMatch(/@codemirror\/view.*ibm-plex-mono.*preact/s);
  expect([await statusOf("cli.js"), await statusOf("..%2Fcli.js"), await statusOf("", "POST")]).toEqual([
    404, 404, 405,
  ]);

  const second = workspace().greenbar("web", "--port", new URL(address).port);
  expect([second.status, second.stderr]).toEqual([125, expect.stringContaining("another program has it")]);
  server.kill("SIGINT");
  expect((await once(server, "exit"))[0]).toBe(0);
});
