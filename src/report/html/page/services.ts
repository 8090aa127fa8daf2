import * as d3 from 'd3';
import type { Charts } from '../../../audit/charts.ts';
import { asMarks, canvas, charts, show, tail } from './drawing.ts';

type Service = Charts['services'][number];

const BOX = { width: 172, height: 38, step: 50 };
const MOST_COLUMNS = 5;

/** From left to right: what nothing uses, what that uses, and last the stores. */
export function services(): void {
  const all = charts.services;
  if (all.length === 0) return;
  const depthOf = (service: Service, room = MOST_COLUMNS - 2): number =>
    room === 0
      ? 0
      : (d3.max(
          all.filter(({ uses }) => uses.includes(service.name)),
          (user) => 1 + depthOf(user, room - 1),
        ) ?? 0);
  const columns = d3
    .groups(all, (service) => (service.kind === 'service' ? depthOf(service) : MOST_COLUMNS))
    .sort(([a], [b]) => a - b);
  const rows = d3.max(columns, ([, own]) => own.length) ?? 0;
  const svg = canvas('#services', rows * BOX.step, false);
  const places = new Map(
    columns.flatMap(([, own], column) =>
      own.map(({ name }, row): [string, [number, number]] => [
        name,
        [
          1 + column * (columns.length > 4 ? 221 : 285),
          (row + (rows - own.length) / 2) * BOX.step + 1,
        ],
      ]),
    ),
  );
  const placeOf = (name: string): [number, number] => places.get(name) ?? [0, 0];
  const link = (from: string, to: string): string | null => {
    const [[x0, y0], [x1, y1]] = [placeOf(from), placeOf(to)];
    return d3.linkHorizontal()({
      source: [x0 + BOX.width, y0 + BOX.height / 2],
      target: [x1, y1 + BOX.height / 2],
    });
  };
  if (!svg) return;
  svg
    .append('g')
    .selectAll('path')
    .data(
      all.flatMap(({ name, uses }) =>
        uses.filter((to) => places.has(to)).map((to) => link(name, to)),
      ),
    )
    .join('path')
    .attr('class', 'wire')
    .attr('stroke-width', 1.5)
    .attr('d', String);
  const boxes = svg
    .append('g')
    .selectAll('g')
    .data(all)
    .join('g')
    .attr('transform', ({ name }) => `translate(${placeOf(name)})`);
  boxes
    .append('rect')
    .attr('class', ({ sharedBy }) => (sharedBy ? 'box cycle' : 'box'))
    .attr('width', BOX.width)
    .attr('height', BOX.height)
    .attr('rx', ({ kind }) => (kind === 'service' ? 4 : 16));
  boxes
    .append('text')
    .attr('x', 12)
    .attr('y', 16)
    .style('font-weight', 600)
    .text(({ name }) => tail(name, 22));
  boxes
    .append('text')
    .attr('x', 12)
    .attr('y', 30)
    .text(({ kind, sharedBy, source }) =>
      sharedBy ? `shared ${kind}` : kind === 'service' ? tail(source.replace(/@.*/, ''), 24) : kind,
    );
  asMarks(
    boxes,
    ({ name }) => name,
    ({ name, path, line, uses, owner, sharedBy }) =>
      show(name, [
        `${path}:L${line}`,
        ...uses.map((other) => `uses ${other}`),
        ...(owner ? [`owned by ${owner}`] : []),
        ...(sharedBy ?? []).map((user) => `used by ${user}`),
      ]),
  );
}
