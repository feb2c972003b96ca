import { MemoryStore } from "../../library/memory-store.ts";
import { OWN_FOLDERS } from "../../library/own-folders.ts";
import type { WorkFile } from "../files/workspace.ts";

export const storeOf = (files: readonly WorkFile[]): MemoryStore =>
  new MemoryStore(Object.fromEntries(files.map(({ name, content }) => [name, content])), OWN_FOLDERS);
