import type { EngineName } from "../cpu/run.ts";
import { Machine } from "../machine/machine.ts";
import { refuse } from "../text/diagnostic.ts";
import { plural } from "../text/format.ts";
import { hostFile } from "./files.ts";
import { CLOCK } from "./host.ts";
import { Status } from "./status.ts";
import type { Outcome, Terminal } from "./terminal.ts";

export interface MachineOptions {
  readonly storage: number;
  readonly load: string;
  readonly save?: string;
  readonly limit?: number;
  readonly engine: EngineName;
}

export async function machineCommand(
  { storage: size, load, save, limit, engine }: MachineOptions,
  terminal: Terminal,
): Promise<Outcome> {
  const image = hostFile(load).read();
  if (image.length > size) {
    refuse("image-too-large", `${load} has ${plural(image.length, "byte")}, and storage only ${plural(size, "byte")}`, {
      help: "--storage sets the size, up to 16M",
    });
  }
  const machine = new Machine({ storageSize: size, engine, clock: CLOCK, instructionLimit: limit });
  machine.storage.write(0, image);
  const failure = await machine.restart();
  if (failure) terminal.report(failure);
  if (save !== undefined) hostFile(save).write(machine.storage.read(0, size));
  if (!failure) return { status: 0 };
  return { status: failure.kind === "limit" ? Status.limit : Status.abend };
}
