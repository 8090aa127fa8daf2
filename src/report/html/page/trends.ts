import * as d3 from 'd3';
import type { Charts } from '../../../audit/charts.ts';
import { asMarks, canvas, charts, nameOf, show } from './drawing.ts';

const SIZE = { width: 510, height: 220, left: 36, bottom: 196 };
const dateOf = (seconds: number): Date => new Date(seconds * 1000);

function frame(id: string, most: number, isEmpty: boolean) {
  const svg = canvas(id, SIZE.height, isEmpty)?.attr('viewBox', [0, 0, SIZE.width, SIZE.height]);
  const ends = charts.weeks.map(({ end }) => dateOf(end));
  const start = d3.utcWeek.offset(ends[0] ?? new Date(0), -1);
  const x = d3.scaleUtc([start, ends.at(-1) ?? start], [SIZE.left, SIZE.width - 10]).clamp(true);
  const y = d3.scaleLinear([0, most], [SIZE.bottom, 10]).nice();
  svg
    ?.append('g')
    .attr('transform', `translate(0,${SIZE.bottom})`)
    .call(d3.axisBottom(x).ticks(6, '%b'));
  svg
    ?.append('g')
    .attr('transform', `translate(${SIZE.left},0)`)
    .call(d3.axisLeft(y).ticks(Math.min(5, most), 'd'));
  return { svg, x, y };
}

export function weeks(): void {
  const most = d3.max(charts.weeks, ({ commits }) => commits) ?? 0;
  const { svg, x, y } = frame('#weeks', most, most === 0);
  if (!svg) return;
  const width = (SIZE.width - SIZE.left) / charts.weeks.length - 3;
  const bars = svg
    .append('g')
    .selectAll('g')
    .data(charts.weeks.filter(({ commits }) => commits > 0))
    .join('g');
  for (const [key, colour] of [
    ['commits', 'accent'],
    ['fixes', 'hot'],
  ] as const)
    bars
      .append('rect')
      .attr('x', ({ end }) => x(dateOf(end)) - width)
      .attr('width', width)
      .attr('y', (week) => y(week[key]))
      .attr('height', (week) => SIZE.bottom - y(week[key]))
      .style('fill', `var(--${colour})`);
  const label = ({ end }: Charts['weeks'][number]): string =>
    `The week to ${dateOf(end).toISOString().slice(0, 10)}`;
  asMarks(bars, label, (week) =>
    show(label(week), [`commits ${week.commits}, fixes ${week.fixes}, authors ${week.authors}`]),
  );
}

export function growth(): void {
  const most =
    d3.max(
      charts.trends.flatMap(({ history }) => history),
      ({ branches }) => branches,
    ) ?? 0;
  const { svg, x, y } = frame('#growth', most, most === 0);
  if (!svg) return;
  const line = d3
    .line<{ time: number; branches: number }>(
      ({ time }) => x(dateOf(time)),
      ({ branches }) => y(branches),
    )
    .curve(d3.curveStepAfter);
  const colourOf = (_: unknown, at: number): string => d3.schemeTableau10[at] ?? '';
  const lines = svg
    .append('g')
    .selectAll('path')
    .data(charts.trends)
    .join('path')
    .attr('class', 'trend')
    .attr('d', ({ history }) => line(history))
    .style('stroke', colourOf);
  asMarks(
    lines,
    ({ path }) => path,
    ({ path, history }) =>
      show(
        path,
        history.map(
          ({ time, branches }) =>
            `${dateOf(time).toISOString().slice(0, 10)}: ${branches} branches`,
        ),
      ),
  );
  d3.select('#growth')
    .append('p')
    .attr('class', 'legend')
    .selectAll('span')
    .data(charts.trends)
    .join('span')
    .text(({ path }) => nameOf(path))
    .style('--swatch', colourOf);
}
