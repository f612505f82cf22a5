// Writes the measured rows into docs/benchmarks.md, between its markers, and draws their chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { renderPng } from '../dist/plot.js';
import { amount, ratioOf } from './tools.js';

const PAGE = 'docs/benchmarks.md';

function tableOf(rows) {
  const cellsOf = (row) => [
    row.work,
    amount(row.ours, row.unit),
    amount(row.cold, row.unit),
    ...(row.peer ? [`${row.peer} ${amount(row.theirs, row.unit)}`, ratioOf(row)] : ['', '']),
  ];
  const lines = [['Work', 'Aquifold', 'First run', 'Peer', 'Ratio'], Array(5).fill('---'), ...rows.map(cellsOf)];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function chartOf(rows) {
  const ratios = rows.map(({ ours, theirs }) => theirs / ours);
  const layersOf = (peer, index) => {
    const own = [...rows.keys()].filter((row) => rows[row].peer === peer);
    const color = ['#0072b2', '#d55e00', '#009e73'][index];
    const x = own.map((row) => ratios[row]);
    return [
      { type: 'line', x: x.flatMap((ratio) => [1, ratio, NaN]), y: own.flatMap((row) => [row, row, NaN]), color },
      {
        type: 'points',
        x,
        y: own,
        radius: 5,
        color,
        label: `Against ${peer}`,
        text: own.map((row) => ratioOf(rows[row])),
      },
    ];
  };
  const panel = {
    title: "The peer's time over Aquifold's",
    x: { log: true, domain: [0.2, 3 * Math.max(...ratios)], title: 'Times as fast' },
    y: { categories: rows.map(({ featured }) => featured), reverse: true },
    layers: [{ type: 'rule', x: 1 }, ...[...new Set(rows.map(({ peer }) => peer))].flatMap(layersOf)],
    aspect: 0.55,
  };
  return { panels: [panel], width: 900 };
}

export async function writePage(rows, machine) {
  const featured = rows.filter((row) => row.featured);
  const parts = { featured: tableOf(featured), others: tableOf(rows.filter((row) => !row.featured)), machine };
  const text = readFileSync(PAGE, 'utf8').replace(
    /<!-- (\w+) -->[\s\S]*?<!-- end -->/g,
    (_, name) => `<!-- ${name} -->\n\n${parts[name]}\n\n<!-- end -->`,
  );
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync('docs/images/benchmarks.png', await renderPng(chartOf(featured.filter(({ peer }) => peer))));
}
