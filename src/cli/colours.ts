import picocolors from "picocolors";
import type { Palette } from "../text/render.ts";

export function colours(): Palette {
  return picocolors.createColors(true);
}
