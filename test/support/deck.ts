const CARD = { esd: "c5e2c4", txt: "e3e7e3", rld: "d9d3c4", end: "c5d5c4" };
const LABEL = 1;

/** The meaning of an object deck, as sorted lines. Zero bytes of text count as absent. */
export function meaningOf(bytes) {
  const deck = Buffer.from(bytes);
  const names = new Map(),
    text = new Map(),
    facts = [];
  const cards = (kind) =>
    Array.from({ length: deck.length / 80 }, (_, i) => deck.subarray(80 * i, 80 * i + 80)).filter(
      (card) => card.toString("hex", 1, 4) === CARD[kind],
    );
  const hex = (card, at, length) => card.toString("hex", at, at + length),
    owner = (card, at) => names.get(card.readUInt16BE(at));
  for (const card of cards("esd")) {
    for (let at = 16, id = card.readUInt16BE(14); at < 16 + card.readUInt16BE(10); at += 16) {
      const type = card[at + 8],
        name = `${hex(card, at, 8)}/${type}`;
      if (type !== LABEL) names.set(id++, name);
      const address = [0, LABEL, 4].includes(type) ? hex(card, at + 9, 3) : "",
        length = [0, 4, 5, 6].includes(type) ? hex(card, at + 13, 3) : "";
      facts.push(`symbol ${name} ${address} ${length}`);
    }
  }
  for (const card of cards("txt")) {
    for (let i = 0; i < card.readUInt16BE(10); i++) {
      text.set((card.readUIntBE(5, 3) + i).toString(16).padStart(6, "0"), hex(card, 16 + i, 1));
    }
  }
  for (const [address, byte] of text) if (byte !== "00") facts.push(`text ${address} ${byte}`);
  for (const card of cards("rld")) {
    for (let at = 16, chained = false, pair = ""; at < 16 + card.readUInt16BE(10); at += 4) {
      if (!chained) {
        pair = `${owner(card, at)} in ${owner(card, at + 2)}`;
        at += 4;
      }
      chained = (card[at] & 1) === 1;
      facts.push(`relocation ${hex(card, at + 1, 3)} flags ${(card[at] & 0xfe).toString(16)} ${pair}`);
    }
  }
  for (const card of cards("end")) facts.push(`entry ${owner(card, 14) ? hex(card, 5, 3) : "none"}`);
  return facts.sort();
}
