/** BLDL, FIND and STOW. */
import { abend } from "../abend.ts";
import { MEMBER_NAME } from "../data/library.ts";
import { addressIn, fetchArea, fetchName, storeArea } from "../guest.ts";
import type { Service, System } from "../system.ts";
import { IS_ALIAS, USER_HALFWORDS, userFields } from "./directory.ts";

const Entry = { ttr: 8, library: 11, source: 12, fields: 13 } as const;
/** In a directory, and for STOW, the count of the user data follows the TTR. */
const STOWED_FIELDS = 11;
const IN_STEP_LIBRARY = 2;

function buildList({ cpu, storage, contents, files }: System, dcb: number): void {
  const list = addressIn(cpu.gpr[0]);
  const [count, length] = [storage.fetchHalfword(list), storage.fetchHalfword(list + 2)];
  const libraries = dcb ? files.at(dcb).libraries() : contents.librariesFor(0);
  cpu.gpr[15] = 0;
  for (let i = 0, at = list + 4; i < count; i++, at += length) {
    const name = fetchName(storage, at);
    const index = libraries.findIndex((library) => library.find(name));
    const isFound = index >= 0 || (!dcb && contents.nativeProgram(name) !== undefined);
    storage.storeWord(at + Entry.ttr, isFound ? (files.addresses.ttrOf(name, 0) << 8) | Math.max(index, 0) : 0);
    if (!isFound) cpu.gpr[15] = 4;
    else if (length > Entry.fields) {
      storage.storeByte(at + Entry.source, dcb ? 0 : IN_STEP_LIBRARY);
      storeArea(
        storage,
        at + Entry.fields,
        userFields(libraries[index]?.member(name).header ?? {}).subarray(0, length - Entry.fields),
      );
    }
  }
}

/** BLDL, or with register 1 negative FIND. */
export const findMembers: Service = (system) => {
  const { cpu, storage, files } = system;
  if (cpu.gpr[1] >= 0) {
    buildList(system, addressIn(cpu.gpr[1]));
    return;
  }
  const [file, name] = [files.at(addressIn(-cpu.gpr[1])), fetchName(storage, addressIn(cpu.gpr[0]))];
  const part = file.opening.definitions.findIndex((definition) => definition.library()?.find(name));
  if (part >= 0) file.moveTo(part, name, 0);
  cpu.gpr[15] = part < 0 ? 4 : 0;
};

/** The signs of registers 0 and 1 choose between adding, replacing, deleting and renaming. */
export const stow: Service = ({ cpu, storage, files }) => {
  const [area, dcb] = [cpu.gpr[0], cpu.gpr[1]].map((value) => addressIn(Math.abs(value)));
  const [editsOnly, replaces] = [cpu.gpr[0] < 0, cpu.gpr[1] < 0];
  const file = files.at(dcb);
  const [library] = file.libraries();
  const [name, newName] = [fetchName(storage, area), editsOnly && replaces ? fetchName(storage, area + 8) : ""];
  if (!library || file.opening.option === 0) abend(0x013, "STOW needs a library that is open for OUTPUT or UPDAT");
  if (!MEMBER_NAME.test(newName || name) && !(editsOnly && !replaces)) {
    abend(0x013, `STOW names the member '${newName || name}', which cannot be the name of a file`);
  }
  const exists = library.find(name) !== undefined;
  if (editsOnly) {
    cpu.gpr[15] = !exists ? 8 : replaces && library.find(newName) ? 4 : 0;
    if (cpu.gpr[15] === 0 && replaces) library.rename(name, newName);
    else if (cpu.gpr[15] === 0) library.remove(name);
    return;
  }
  cpu.gpr[15] = replaces ? (exists ? 0 : 8) : exists ? 4 : 0;
  if (exists && !replaces) return;
  const flags = storage.fetchByte(area + STOWED_FIELDS);
  const userData = fetchArea(storage, area + STOWED_FIELDS + 1, 2 * (flags & USER_HALFWORDS));
  const { format } = file.opening;
  const aliasOf = flags & IS_ALIAS ? files.addresses.at(storage.fetchWord(area + Entry.ttr) >>> 8)?.member : undefined;
  const original = library.find(aliasOf ?? (file.isWriting ? "" : name));
  library.member(name).replace({ ...format, userData, aliasOf }, original ? original.read(format) : file.takeMember());
  if (!aliasOf) storage.storeWord(area + Entry.ttr, (files.addresses.ttrOf(name, 0) << 8) | flags);
};
