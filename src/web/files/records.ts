/** Files as JSON, which the browser's storage and a share link both hold. */
import { strFromU8, strToU8 } from "fflate";
import { DIALECT_CHOICES, isFileName, type WorkFile } from "./workspace.ts";

export const toBase64 = (bytes: Uint8Array): string => btoa(strFromU8(bytes, true));
export const fromBase64 = (text: string): Uint8Array => strToU8(atob(text), true);

export function toRecords(files: readonly WorkFile[]): object[] {
  return files.map(({ content, ...rest }) =>
    typeof content === "string" ? { ...rest, text: content } : { ...rest, base64: toBase64(content) },
  );
}

const textIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function fromRecord({ name, text, base64, input, parm, limit, dialect }: Record<string, unknown>): WorkFile {
  const content = textIn(text) ?? (typeof base64 === "string" ? fromBase64(base64) : undefined);
  if (typeof name !== "string" || !isFileName(name) || content === undefined) throw new TypeError("not a file");
  return {
    name,
    content,
    input: textIn(input),
    parm: textIn(parm),
    limit: Number.isSafeInteger(limit) && Number(limit) > 0 ? Number(limit) : undefined,
    dialect: DIALECT_CHOICES.find((each) => each === dialect),
  };
}

/** Throws if they are anything but files with distinct names. */
export function fromRecords(records: unknown): WorkFile[] {
  if (!Array.isArray(records)) throw new TypeError("not a list of files");
  const files = records.map(fromRecord);
  if (new Set(files.map(({ name }) => name)).size < files.length) throw new TypeError("two files have one name");
  return files;
}
