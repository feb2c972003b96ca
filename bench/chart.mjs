const [WIDTH, LEFT, RIGHT, TOP, ROW] = [640, 90, 50, 44, 26];

/** An SVG bar chart of ratios, with a line at 1. */
export function chartOf(results) {
  const sorted = results.toSorted((a, b) => b.ratio - a.ratio);
  const x = (ratio) => Math.round(LEFT + ((WIDTH - LEFT - RIGHT) * ratio) / Math.max(sorted[0].ratio, 1));
  const height = TOP + ROW * sorted.length + 28;
  const bars = sorted.map(({ name, ratio }, row) => {
    const y = TOP + ROW * row;
    return `<text x="${LEFT - 8}" y="${y + 14}" text-anchor="end">${name}</text>
<rect x="${LEFT}" y="${y}" width="${x(ratio) - LEFT}" height="18" fill="#3f8f5f"/>
<text x="${Math.max(x(ratio), x(1)) + 6}" y="${y + 14}">${ratio.toFixed(1)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="sans-serif" font-size="13">
<title>greenbar's speed, in multiples of Hercules's</title>
<rect width="${WIDTH}" height="${height}" fill="#fff"/>
<text x="${LEFT}" y="26" font-weight="bold">greenbar's speed, in multiples of Hercules's</text>
${bars.join("\n")}
<line x1="${x(1)}" x2="${x(1)}" y1="${TOP - 6}" y2="${height - 26}" stroke="#000" stroke-dasharray="3 3"/>
<text x="${x(1)}" y="${height - 10}" text-anchor="middle">Hercules</text>
</svg>
`;
}
