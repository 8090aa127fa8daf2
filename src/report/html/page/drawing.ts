/// <reference lib="dom" />
import * as d3 from 'd3';
import type { Charts } from '../../../audit/charts.ts';
import type { Claim } from '../../../audit/ledger.ts';

export type File = Charts['files'][number];
type Data = {
  claims: Claim[];
  charts: Charts;
  evidence: { id: string; path: string; text: string }[];
};
export type Canvas = d3.Selection<SVGSVGElement, unknown, HTMLElement, unknown>;

export const WIDTH = 1060;
export const { claims, charts, evidence }: Data = JSON.parse(d3.select('#data').text());
export const nameOf = (path: string): string =>
  /([^/]+\/(?=index\.|__init__\.))?[^/]*$/.exec(path)?.[0] ?? path;
export const tail = (text: string, length: number): string =>
  text.length > length ? `…${text.slice(1 - length)}` : text;
export const heatOf = ({ commits, complexity }: File): number => commits * Math.sqrt(complexity);
export const commitLines = (ids: string[]): string[] => ids.map((id) => `commit ${id.slice(0, 9)}`);
const heat = d3.scaleSqrt([0, d3.max(charts.files, heatOf) || 1], [0, 100]);
export const fillOf = (file: File): string =>
  `color-mix(in oklab, var(--hot) ${heat(heatOf(file))}%, var(--cold))`;

export function show(title: string, lines: string[]): void {
  d3.select('aside').attr('hidden', null);
  const panel = d3.select('#evidence').html('');
  panel.append('h3').text(title);
  panel.append('ul').selectAll('li').data(lines).join('li').text(String);
}

export function showFile({
  path,
  lines,
  complexity,
  commits,
  fixes,
  recentCommits,
  owner,
  daysSinceChange,
}: File): void {
  const own = new Set(evidence.filter((item) => item.path === path).map(({ id }) => id));
  const about = claims
    .filter((claim) => claim.evidence.some((id) => own.has(id)))
    .map(({ id, text }) => `${id}: ${text}`);
  show(`${path}:L1-L${lines}`, [
    `complexity ${complexity}, commits ${commits}, fixes ${fixes}`,
    ...(owner ? [`mostly by ${owner}, last changed ${daysSinceChange} days before`] : []),
    ...commitLines(recentCommits),
    ...about,
  ]);
}

export function canvas(id: string, height: number, isEmpty: boolean): Canvas | undefined {
  if (isEmpty) d3.select(id).append('p').text('There is nothing to show.');
  return isEmpty ? undefined : d3.select(id).append('svg').attr('viewBox', [0, 0, WIDTH, height]);
}

/** Makes marks searchable, and opens their evidence by click or by key. */
export function asMarks<Shape extends d3.BaseType, Item>(
  marks: d3.Selection<Shape, Item, d3.BaseType, unknown>,
  label: (item: Item) => string,
  open: (item: Item) => void,
): void {
  marks
    .classed('mark', true)
    .attr('tabindex', 0)
    .on('click', (_, item) => open(item))
    .on('keydown', (event, item) => (event as KeyboardEvent).key === 'Enter' && open(item));
  marks.append('title').text(label);
}
