// Copies and sorts 100,000 and 1,000,000 records of 80 bytes, to show that time keeps in step with size.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { greenbar } from "./measure.mjs";

const folder = mkdtempSync(join(tmpdir(), "greenbar-bench-"));
const OUTPUT = "DSN=OUT,DISP=(NEW,KEEP),DCB=(RECFM=FB,LRECL=80)";

const JOBS = {
  IEBGENER: `// EXEC PGM=IEBGENER
//SYSUT1 DD DSN=IN,DISP=SHR
//SYSUT2 DD ${OUTPUT}`,
  "GET and PUT": `// EXEC ASMFCG
COPY     CSECT
         LR    12,15
         LR    11,14
         USING COPY,12
         OPEN  (IN,,OUT,(OUTPUT))
NEXT     GET   IN,RECORD
         PUT   OUT,RECORD
         B     NEXT
DONE     CLOSE (IN,,OUT)
         BR    11
IN       DCB   DDNAME=IN,DSORG=PS,MACRF=GM,EODAD=DONE
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PM
RECORD   DS    CL80
         END
//GO.IN DD DSN=IN,DISP=SHR
//GO.OUT DD ${OUTPUT}`,
  SORT: `// EXEC PGM=SORT
//SORTIN DD DSN=IN,DISP=SHR
//SORTOUT DD ${OUTPUT}
 SORT FIELDS=(1,10,CH,A)`,
};

/** Multiplying by a large odd number scatters the keys. */
const record = (_, n) => `${String(Math.imul(n, 2_654_435_761) >>> 0).padStart(10, "0")}${"X".repeat(70)}\n`;

function measure(name, count) {
  writeFileSync(join(folder, "job"), JOBS[name]);
  const { seconds, megabytes } = greenbar(["run", join(folder, "job")]);
  if (statSync(join(folder, "OUT")).size !== 81 * count) throw new Error(`${name} has lost records`);
  rmSync(join(folder, "OUT"));
  console.log(`${name}, ${count} records: ${seconds.toFixed(2)} s, ${megabytes} MB`);
}

for (const count of [100_000, 1_000_000]) {
  writeFileSync(join(folder, "IN"), Array.from({ length: count }, record).join(""));
  for (const name of Object.keys(JOBS)) measure(name, count);
}
rmSync(folder, { recursive: true });
