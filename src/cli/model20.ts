import { Model20 } from "../machine/model20/model20.ts";
import { refuse } from "../text/diagnostic.ts";
import { plural } from "../text/format.ts";
import { hostFile } from "./files.ts";
import { CLOCK } from "./host.ts";
import { Status } from "./status.ts";
import type { Outcome, Terminal } from "./terminal.ts";

export interface Model20Options {
  readonly load?: string;
  readonly save?: string;
  readonly storage?: number;
  readonly script?: string;
  readonly limit?: number;
}

export async function model20Command(
  _configuration: string | undefined,
  { load, save, storage, limit }: Model20Options,
  terminal: Terminal,
): Promise<Outcome> {
  const machine = new Model20({ storageSize: storage, clock: CLOCK, instructionLimit: limit });
  const { core } = machine;
  if (load === undefined) refuse("unusable-option", "there is nothing to run", { help: "--load names a core image" });
  const image = hostFile(load).read();
  if (image.length > core.size) {
    refuse(
      "image-too-large",
      `${load} has ${plural(image.length, "byte")}, and storage only ${plural(core.size, "byte")}`,
    );
  }
  core.write(0, image);
  machine.startImage();
  const failure = machine.describe(await machine.run());
  machine.absentDevices().forEach(terminal.report);
  if (failure) terminal.report(failure);
  if (save !== undefined) hostFile(save).write(core.read(0, core.size));
  if (!failure) return { status: 0 };
  return { status: failure.kind === "limit" ? Status.limit : Status.abend };
}
