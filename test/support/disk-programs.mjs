// Channel programs for a disk, in a core image that runs each of them and then senses.

export const DISK_ADDRESS = 0x152;
export const HEADS = { 2311: 10, 2314: 20, 3330: 19, 3350: 30 };
/** Only the last program goes further. */
export const CYLINDERS_USED = 3;

const FIRST_SLOT = 0x1000;
const SLOT = 0x400;
const Place = { csw: 0x100, senseCcw: 0x108, sense: 0x110, data: 0x140 };

const DRIVER = [
  "58200280 58300284", //            L 2,FIRST ; L 3,COUNT
  "50200048 45E00230", // NEXT       ST 2,CAW ; BAL 14,RUN
  "D2072100 0040", //                MVC X'100'(8,2),CSW
  "41402108 50400048 45E00230", //   LA 4,X'108'(2) ; ST 4,CAW ; BAL 14,RUN
  "41202400 46300208", //            LA 2,X'400'(2) ; BCT 3,NEXT
  "82000288 0000", //                LPSW WAIT
  "9C000152 074E", //     RUN        SIO DISK ; BCR 4,14
  "9D000152 47200236 07FE", //       TIO DISK ; BC 2,*-4 ; BR 14
].join("");

const hex = (value, bytes) => value.toString(16).padStart(2 * bytes, "0");
const bytesOf = (digits) => Buffer.from(digits.replaceAll(" ", ""), "hex");

export const put = (command, digits, count = digits.length / 2) => ({ command, digits, count });
export const get = (command, count) => ({ command, count });
const exact = (ccw) => ({ ...ccw, isExact: true });
const chained = (ccw) => ({ ...ccw, chainsData: true });
const AGAIN = { command: 0x08 };
export const NOP = get(0x03, 1);

const id = (cylinder, head, record) => hex(cylinder, 2) + hex(head, 2) + hex(record, 1);
export const seek = (cylinder, head, command = 0x07) => put(command, `0000${hex(cylinder, 2)}${hex(head, 2)}`);
export const mask = (bits) => put(0x1f, hex(bits, 1));
const until = (command, digits) => [put(command, digits), AGAIN];
export const find = (cylinder, head, record) => [seek(cylinder, head), ...until(0x31, id(cylinder, head, record))];
export const write = (cylinder, head, record, key, data, command = 0x1d) =>
  put(command, id(cylinder, head, record) + hex(key.length / 2, 1) + hex(data.length / 2, 2) + key + data);
const sized = (cylinder, head, record, length) => put(0x1d, `${id(cylinder, head, record)}00${hex(length, 2)}ab`);
const home = (cylinder, head) => until(0x39, hex(cylinder, 2) + hex(head, 2));
const [readData, readKeyAndData, readCount, readWhole] = [0x06, 0x0e, 0x12, 0x1e].map((code) => get(code, 40));
const multi = (ccw) => ({ ...ccw, command: ccw.command | 0x80 });

function underMasks(name, masks, ccws) {
  return Object.fromEntries(
    masks.map((bits) => [`${name} under mask ${hex(bits, 1)}`, [seek(2, 1), mask(bits), ...ccws]]),
  );
}

const WRITE_MASKS = [0x00, 0x40, 0x80, 0xc0];
const SEEK_MASKS = [0x00, 0x08, 0x10, 0x18];

/** They run in this order, on one disk that begins with only record 0 on each track. */
export function programsFor(type) {
  const last = HEADS[type] - 1;
  return {
    "home address and record 0": [seek(1, 2), exact(get(0x1a, 5)), exact(get(0x16, 16))],
    "empty track": [seek(1, 2), readData],
    format: [
      ...find(0, 1, 0),
      exact(write(0, 1, 1, "c1c1", "111111")),
      write(0, 1, 2, "c3c3", "2222"),
      write(0, 1, 3, "", "33333333"),
      write(0, 1, 4, "c5c5", ""),
    ],
    "format the next track": [...find(0, 2, 0), write(0, 2, 1, "c7c7", "77"), write(0, 2, 2, "c9c9", "9999")],
    "format the first track": [...find(0, 0, 0), write(0, 0, 1, "c9d7d3f1", "0102030405")],
    "read IPL": [seek(1, 1), get(0x02, 24)],
    "read IPL after a mask": [seek(1, 1), mask(0), get(0x02, 24)],
    "read data": [...find(0, 1, 1), exact(get(0x06, 3)), readData, readData],
    "read key and data": [...find(0, 1, 1), readKeyAndData, readKeyAndData, readKeyAndData],
    "read count": [seek(0, 1), readCount, readCount, readKeyAndData, readCount, readCount, readCount],
    "read count, key and data": [...find(0, 1, 1), readWhole, readWhole],
    "read multiple": [...find(0, 1, 1), get(0x5e, 100)],
    "read the data of record 0": [...find(0, 1, 0), readData, readData],
    "read round the track": [...find(0, 2, 2), readData, readData, readData, readData],
    "end of file in read data": [...find(0, 1, 4), readData, NOP],
    "end of file in read key and data": [...find(0, 1, 4), readKeyAndData, NOP],
    "end of file in read count, key and data": [...find(0, 1, 3), readWhole, NOP],
    "count too long": [...find(0, 1, 1), exact(get(0x06, 5)), NOP],
    "count too short": [...find(0, 1, 1), exact(get(0x06, 2)), NOP],
    "data chaining": [...find(0, 1, 0), chained(exact(get(0x1e, 9))), exact(get(0x1e, 4))],
    "no such identifier": [...find(0, 1, 9), readData],
    "no such key": [seek(0, 1), ...until(0x29, "c2c2"), readData],
    "counts for ever": [seek(0, 1), readCount, AGAIN],
    "identifier high": [seek(0, 1), ...until(0x51, id(0, 1, 1)), readData],
    "identifier equal or high": [seek(0, 1), ...until(0x71, id(0, 1, 1)), readData],
    "key equal": [seek(0, 1), ...until(0x29, "c3c3"), readData],
    "key high": [seek(0, 1), ...until(0x49, "c1c1"), readData],
    "key equal or high": [seek(0, 1), ...until(0x69, "c2c2"), readData],
    "key after its count": [...find(0, 1, 2), put(0x29, "c3c3"), NOP, readData],
    "key and data after a key": [seek(0, 1), ...until(0x29, "c1c1"), readKeyAndData],
    "part of a key": [seek(0, 1), ...until(0x29, "c3"), readData],
    "multitrack key": [seek(0, 0), ...until(0xa9, "c9c9"), readData],
    "multitrack identifier": [seek(0, 0), ...until(0xb1, id(0, 2, 1)), readData],
    "multitrack home address": [seek(0, 0), ...until(0xb9, "00000002"), get(0x16, 16)],
    "multitrack reads": [
      ...find(0, 1, 4),
      ...[readCount, readData, readKeyAndData].map(multi),
      get(0x9a, 5),
      get(0x96, 16),
    ],
    "end of cylinder": [seek(0, 0), ...until(0xa9, "eeee"), readData],
    "write data": [...find(0, 1, 1), exact(put(0x05, "aaaaaa")), readData],
    "write data by key, with padding": [seek(0, 1), ...until(0x29, "c3c3"), put(0x05, "bb")],
    "write key and data": [...find(0, 2, 1), put(0x0d, "c8c8cc")],
    "write too much data": [...find(0, 1, 3), exact(put(0x05, "0102030405")), NOP],
    "write at the end of file": [...find(0, 1, 4), put(0x05, "dd"), NOP],
    "after the updates": [seek(0, 1), get(0x5e, 100), seek(0, 2), get(0x5e, 100)],
    "write data with no search": [seek(0, 1), readCount, put(0x05, "ee")],
    "write data after search high": [seek(0, 1), ...until(0x71, id(0, 1, 1)), put(0x05, "ee")],
    "write data after part of an identifier": [seek(0, 1), ...until(0x31, "00000001"), put(0x05, "ee")],
    "write data after read data": [...find(0, 1, 1), readData, put(0x05, "ee")],
    "write key and data after a key": [seek(0, 1), ...until(0x29, "c3c3"), put(0x0d, "eeeeee")],
    "format with no search": [seek(0, 1), write(0, 1, 1, "", "ee")],
    "format after read data": [...find(0, 1, 2), readData, write(0, 1, 3, "", "44"), seek(0, 1), get(0x5e, 100)],
    erase: [...find(0, 1, 1), write(0, 1, 2, "", "0000", 0x11), seek(0, 1), get(0x5e, 100)],
    "track overrun": [...find(1, 0, 0), ...[1, 2, 3, 4, 5, 6, 7].map((record) => sized(1, 0, record, 3000))],
    "after the overrun": [seek(1, 0), readCount, readData, readCount],
    "write home address and record 0": [
      seek(1, 1),
      mask(0xc0),
      put(0x19, "0000010001"),
      write(1, 1, 0, "", "0102030405060708", 0x15),
      write(1, 1, 1, "", "55"),
      get(0x16, 16),
      readWhole,
    ],
    "write record 0 with no search": [seek(1, 1), mask(0xc0), write(1, 1, 0, "", "00", 0x15)],
    "first segment": [...find(1, 3, 0), write(1, 3, 1, "", "0101", 0x01)],
    "second segment": [...find(1, 4, 0), write(1, 4, 1, "", "0202", 0x01)],
    "last segment": [...find(1, 5, 0), write(1, 5, 1, "", "03"), write(1, 5, 2, "", "04")],
    "read an overflow record": [...find(1, 3, 1), exact(get(0x06, 5)), readData],
    "update an overflow record": [...find(1, 3, 1), put(0x05, "a1a2a3a4a5"), ...find(1, 3, 1), readKeyAndData],
    "overflow against the mask": [seek(1, 3), mask(0x18), readData],
    "segment on the last track": [...find(1, last, 0), write(1, last, 1, "", "0505", 0x01)],
    "overflow past the cylinder": [...find(1, last, 1), put(0x05, "060606")],
    "a record for the masks": [...find(2, 1, 0), write(2, 1, 1, "", "00")],
    ...underMasks("write data", WRITE_MASKS, [...until(0x31, id(2, 1, 1)), put(0x05, "01")]),
    ...underMasks("format", WRITE_MASKS, [...until(0x31, id(2, 1, 1)), write(2, 1, 2, "", "02")]),
    ...underMasks("erase", WRITE_MASKS, [...until(0x31, id(2, 1, 1)), write(2, 1, 2, "", "02", 0x11)]),
    ...underMasks("write home address", WRITE_MASKS, [put(0x19, "0000020001")]),
    ...underMasks("write record 0", WRITE_MASKS, [...home(2, 1), write(2, 1, 0, "", "00".repeat(8), 0x15)]),
    ...underMasks("seek", SEEK_MASKS, [seek(1, 2), get(0x1a, 5)]),
    ...underMasks("seek cylinder", SEEK_MASKS, [seek(1, 2, 0x0b), get(0x1a, 5)]),
    ...underMasks("seek head", SEEK_MASKS, [seek(1, 2, 0x1b), get(0x1a, 5)]),
    ...underMasks("recalibrate", SEEK_MASKS, [get(0x13, 1), get(0x1a, 5)]),
    ...underMasks("multitrack", SEEK_MASKS, [get(0x9a, 5)]),
    "two masks": [seek(0, 0), mask(0), mask(0)],
    "reserved bit in the mask": [seek(0, 0), mask(0x20)],
    "no such cylinder": [seek(900, 0)],
    "no such head": [seek(0, last + 1)],
    "no such bin": [put(0x07, "000100000000")],
    "short seek": [put(0x07, "00000000")],
    "no such command": [seek(0, 0), get(0xf2, 1)],
    restore: [seek(0, 2), get(0x17, 1), get(0x1a, 5)],
    sectors: [seek(0, 2), put(0x23, "10"), ...until(0x31, id(0, 2, 2)), readData, get(0x22, 1)],
    reserve: [get(0xb4, 24)],
    "reserve in a chain": [seek(0, 0), get(0xb4, 24)],
    release: [seek(0, 0), get(0x94, 24)],
    "release after a mask": [mask(0), get(0x94, 24)],
    "buffered log": [get(0xa4, 24)],
    "sense identity": [get(0xe4, 7)],
    "far cylinder": [...find(199, 3, 1)],
  };
}

/** Lays out command-chained CCWs at `slot`, with their data after them. Length is ignored unless a CCW is exact. */
function layOut(ccws, slot) {
  const bytes = Buffer.alloc(SLOT);
  const inputs = [];
  let data = Place.data;
  ccws.forEach(({ command, digits, count = 0, isExact, chainsData }, index) => {
    const chains = chainsData ? 0x80 : index < ccws.length - 1 ? 0x40 : 0;
    const [address, flags] = command === AGAIN.command ? [8 * index - 8, 0] : [data, chains | (isExact ? 0 : 0x20)];
    bytes.set(bytesOf(hex(command, 1) + hex(slot + address, 3) + hex(flags << 8, 2) + hex(count, 2)), 8 * index);
    if (digits) bytes.set(bytesOf(digits), data);
    else if (command % 2 === 0 && count > 0) inputs.push([slot + data, count]);
    if (!digits) bytes.fill(0xee, data, data + count);
    data += count;
  });
  bytes.set(bytesOf(`04${hex(slot + Place.sense, 3)}20000018`), Place.senseCcw);
  bytes.fill(0xee, Place.sense, Place.data);
  return { bytes, inputs };
}

export function buildImage(programs) {
  const slots = Object.entries(programs).map(([name, ccws], index) => {
    const slot = FIRST_SLOT + index * SLOT;
    return { name, slot, csw: slot + Place.csw, senseCcw: slot + Place.senseCcw, ...layOut(ccws, slot) };
  });
  const low = Buffer.alloc(FIRST_SLOT);
  low.set(bytesOf("00000000 00000200"));
  low.set(bytesOf(DRIVER), 0x200);
  low.set(bytesOf(`${hex(FIRST_SLOT, 4)} ${hex(slots.length, 4)} 00020000 00000000`), 0x280);
  return { image: Buffer.concat([low, ...slots.map(({ bytes }) => bytes)]), slots };
}

/** A line for each program: the number of its last CCW, the status and count, the sense bytes, and what each read gave. */
export function resultsIn(storage, slots) {
  const field = (address, length) => Buffer.from(storage.subarray(address, address + length)).toString("hex");
  const filled = (address, length) => field(address, length).replace(/(ee)+$/, "") || "-";
  return slots.map(({ name, slot, inputs }) => {
    const ccw = (Number.parseInt(field(slot + Place.csw, 4), 16) - slot) / 8;
    const [status, count] = [4, 6].map((at) => field(slot + Place.csw + at, 2));
    const sense = filled(slot + Place.sense, 24).replace(/(?<=.{16})0{32}$/, "+");
    // Hercules takes all or none of the data of a command that it ends with unit check.
    const residue = storage[slot + Place.csw + 4] & 0x02 ? "-" : count;
    return [`${name}:`, ccw, status, residue, sense, ...inputs.map((input) => filled(...input))].join(" ");
  });
}
