import * as d3 from 'd3';
import type { Charts } from '../../../audit/charts.ts';
import { asMarks, canvas, charts, show, tail, WIDTH } from './drawing.ts';

export function modules(): void {
  const names = charts.modules.map(({ name }) => name).sort();
  const height = names.length * 24 + 8;
  const svg = canvas('#modules', height, names.length === 0);
  if (!svg) return;
  const y = (name: string): number => names.indexOf(name) * 24 + 16;
  const left = WIDTH / 2 - 170;
  const right = WIDTH / 2 + 170;
  const width = d3.scaleSqrt([1, d3.max(charts.wires, ({ imports }) => imports) ?? 1], [1.5, 7]);
  const arc = ({ from, to }: Charts['wires'][number]): string => {
    const start = y(from);
    const end = y(to);
    const x = start < end ? left : right;
    const bulge = (Math.sign(start - end) * 330 * Math.abs(end - start)) / height;
    return `M${x},${start}C${x + bulge},${start} ${x + bulge},${end} ${x},${end}`;
  };
  const wires = svg.append('g').selectAll('path').data(charts.wires).join('path').attr('d', arc);
  wires
    .attr('class', ({ inCycle }) => (inCycle ? 'wire cycle' : 'wire'))
    .attr('stroke-width', ({ imports }) => width(imports));
  asMarks(
    wires,
    ({ from, to }) => `${from} → ${to}`,
    ({ from, to, imports, examples }) =>
      show(
        `${from} → ${to}: ${imports}`,
        examples.map((item) => `${item.path}:L${item.line} imports ${item.to}`),
      ),
  );
  const boxes = svg
    .append('g')
    .selectAll('g')
    .data(charts.modules)
    .join('g')
    .attr('transform', ({ name }) => `translate(${left},${y(name) - 10})`);
  boxes
    .append('rect')
    .attr('class', ({ hasCycle }) => (hasCycle ? 'box cycle' : 'box'))
    .attr('width', right - left)
    .attr('height', 20)
    .attr('rx', 4);
  boxes
    .append('text')
    .attr('x', 8)
    .attr('y', 14)
    .text(({ name, files }) => `${tail(name, 46)} (${files})`);
  asMarks(
    boxes,
    ({ name }) => name,
    ({ name }) =>
      show(
        name,
        charts.files.filter(({ module }) => module === name).map(({ path }) => path),
      ),
  );
}
