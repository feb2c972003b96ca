import { unzlibSync } from "fflate";
import { readNumber } from "./bytes.ts";

const ADLER_MODULUS = 65521;

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

/** Throws if the stream is damaged, or holds more than `room` bytes. fflate itself does not test the checksum. */
export function inflate(stream: Uint8Array, room: number): Uint8Array {
  const bytes = unzlibSync(stream, { out: new Uint8Array(room) });
  if (adler32(bytes) !== readNumber(stream, stream.length - 4, 4)) throw new Error("the checksum is wrong");
  return bytes;
}
