import * as d3 from 'd3';
import { asMarks, canvas, charts, commitLines, show, tail } from './drawing.ts';

export function cochange(): void {
  const svg = canvas('#cochange', charts.pairs.length * 24, charts.pairs.length === 0);
  if (!svg) return;
  const x = d3.scaleLinear([0, d3.max(charts.pairs, ({ outOf }) => outOf) ?? 1], [0, 340]);
  const short = (path: string): string => tail(path.split('/').slice(-2).join('/'), 40);
  const rows = svg
    .selectAll('g')
    .data(charts.pairs)
    .join('g')
    .attr('transform', (_, at) => `translate(540,${at * 24})`);
  rows
    .append('text')
    .attr('x', -8)
    .attr('y', 13)
    .attr('text-anchor', 'end')
    .text(({ of, path }) => `${short(of)} with ${short(path)}`);
  rows
    .append('rect')
    .attr('width', ({ outOf }) => x(outOf))
    .attr('height', 18)
    .style('fill', 'var(--cold)');
  rows
    .append('rect')
    .attr('width', ({ together }) => x(together))
    .attr('height', 18)
    .style('fill', 'var(--accent)');
  rows
    .append('text')
    .attr('x', ({ outOf }) => x(outOf) + 6)
    .attr('y', 13)
    .text(({ together, outOf }) => `${together} of ${outOf}`);
  asMarks(
    rows,
    ({ of, path }) => `${of} with ${path}`,
    ({ of, path, commits }) => show(`${of} with ${path}`, commitLines(commits)),
  );
}
