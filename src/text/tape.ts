/** Tape images in the AWS format, and in HET, which is AWS with compressed blocks. */
import { unzlibSync } from "fflate";
import { joinBytes } from "./bytes.ts";
import { refuse } from "./diagnostic.ts";

const HEADER = 6;
const Flag = { tapeMark: 0x40, endOfBlock: 0x20, bzip2: 0x02, zlib: 0x01 } as const;

/** Gives the blocks between one tape mark and the next. */
export function* tapeFiles(path: string, image: Uint8Array): Iterable<Uint8Array[]> {
  let blocks: Uint8Array[] = [];
  let pieces: Uint8Array[] = [];
  for (let at = 0; at < image.length; ) {
    const damaged = (): never =>
      refuse("damaged-tape", `${path} is not a whole AWS or HET tape: it is damaged at byte ${at}`);
    const length = image[at] | (image[at + 1] << 8);
    const flags = image[at + 4];
    if (at + HEADER + length > image.length || flags & 0x1c) damaged();
    if (flags & Flag.bzip2) {
      refuse("damaged-tape", `${path} is compressed with bzip2`, {
        help: "hetupd -z, from Hercules, turns it into a tape that greenbar reads",
      });
    }
    pieces.push(image.subarray(at + HEADER, at + HEADER + length));
    if (flags & Flag.tapeMark) {
      yield blocks;
      [blocks, pieces] = [[], []];
    } else if (flags & Flag.endOfBlock) {
      const block = joinBytes(pieces.splice(0));
      blocks.push(flags & Flag.zlib ? (expanded(block) ?? damaged()) : block);
    }
    at += HEADER + length;
  }
  if (blocks.length > 0) yield blocks;
}

function expanded(block: Uint8Array): Uint8Array | undefined {
  try {
    return unzlibSync(block, { out: new Uint8Array(0xffff) }).slice();
  } catch {
    return undefined;
  }
}
