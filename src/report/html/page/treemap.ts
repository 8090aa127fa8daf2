import * as d3 from 'd3';
import { asMarks, canvas, charts, type File, fillOf, heatOf, showFile, WIDTH } from './drawing.ts';

interface Folder {
  name: string;
  path: string;
  file?: File;
  children: Folder[];
}
type Cell = d3.HierarchyRectangularNode<Folder>;

interface Colouring {
  fillOf(file: File): string;
  legend: [label: string, fill: string][];
}

const HEADER = 17;
const LETTER = 6.8;
const OWNERS_SHOWN = 7;
const mixed = (share: number, colour: string): string =>
  `color-mix(in oklab, var(--${colour}) ${share}%, var(--cold))`;

function colourings(): Record<string, Colouring> {
  const hottest = d3.max(charts.files, heatOf) ?? 0;
  const owners = d3
    .groupSort(
      charts.files.filter(({ owner }) => owner),
      (files) => -d3.sum(files, ({ lines }) => lines),
      ({ owner }) => owner,
    )
    .slice(0, OWNERS_SHOWN);
  const ofOwner = (at: number): string =>
    at === -1 ? 'var(--cold)' : `color-mix(in oklab, ${d3.schemeTableau10[at]} 60%, var(--page))`;
  const ages: [days: number, label: string, share: number][] = [
    [7, 'within a week', 70],
    [30, 'a month', 50],
    [180, 'half a year', 30],
    [365, 'a year', 14],
    [Infinity, 'older, or not known', 0],
  ];
  return {
    hotspot: {
      fillOf,
      legend: [0, 25, 50, 75, 100].map((share) => [
        (hottest * (share / 100) ** 2).toFixed(hottest < 20 ? 1 : 0),
        mixed(share, 'hot'),
      ]),
    },
    owner: {
      fillOf: ({ owner }) => ofOwner(owners.indexOf(owner)),
      legend: [
        ...owners.map((name, at): [string, string] => [name ?? '', ofOwner(at)]),
        ['others', ofOwner(-1)],
      ],
    },
    age: {
      fillOf: ({ daysSinceChange }) =>
        mixed(ages.find(([days]) => (daysSinceChange ?? Infinity) <= days)?.[2] ?? 0, 'accent'),
      legend: ages.map(([, label, share]) => [label, mixed(share, 'accent')]),
    },
  };
}

/** A folder that holds only one other is shown as one with it. */
function folderOf(path: string, name: string, files: File[]): Folder {
  const nextPart = (file: File): string => file.path.slice(path.length).replace(/\/.*/, '/');
  const children = d3
    .groups(files, nextPart)
    .map(
      ([part, own]): Folder =>
        part.endsWith('/') || !own[0]
          ? folderOf(path + part, part, own)
          : { name: part, path: path + part, file: own[0], children: [] },
    );
  const [only, other] = children;
  return only && !other && !only.file
    ? { ...only, name: name + only.name }
    : { name, path, children };
}

function fitted(text: string, { x0, x1 }: Cell): string {
  const room = Math.floor((x1 - x0 - 6) / LETTER);
  if (text.length <= room) return text;
  return room >= 5 ? `${text.slice(0, room - 1)}…` : '';
}

export function treemap(): void {
  const svg = canvas('#treemap', 0, charts.files.length === 0);
  if (!svg) return;
  const all = colourings();
  const choice = d3.select<HTMLSelectElement, unknown>('#colouring');
  let way = [folderOf('', '', charts.files)];
  const zoomTo = (folders: Folder[]): void => {
    way = folders;
    draw();
  };

  const draw = (): void => {
    const { fillOf: fill, legend } = all[choice.property('value')] as Colouring;
    const width = svg.node()?.parentElement?.clientWidth || WIDTH;
    const height = 560;
    const root = d3
      .hierarchy(way.at(-1) as Folder)
      .sum(({ file }) => (file ? Math.max(1, file.lines) : 0))
      .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
    const hasHeader = (cell: Cell): boolean =>
      cell.depth > 0 &&
      cell.depth <= 3 &&
      cell.x1 - cell.x0 > 44 &&
      cell.y1 - cell.y0 > 2.4 * HEADER;
    const cells = d3
      .treemap<Folder>()
      .size([width, height])
      .paddingInner(({ depth }) => (depth === 0 ? 4 : 1))
      .paddingTop((cell) => (hasHeader(cell) ? HEADER : 0))(root)
      .descendants();
    svg.attr('viewBox', [0, 0, width, height]).html('');
    const boxes = (shown: Cell[], heightOf: (cell: Cell) => number) => {
      const groups = svg
        .append('g')
        .selectAll('g')
        .data(shown)
        .join('g')
        .attr('transform', ({ x0, y0 }) => `translate(${x0},${y0})`);
      groups
        .append('rect')
        .attr('width', ({ x0, x1 }) => x1 - x0)
        .attr('height', heightOf)
        .style('fill', ({ data }) => (data.file ? fill(data.file) : null));
      groups
        .filter((cell) => heightOf(cell) > 14)
        .append('text')
        .attr('x', 3)
        .attr('y', 12)
        .text((cell) => fitted(cell.data.name, cell));
      return groups;
    };
    asMarks(
      boxes(
        cells.filter(({ data }) => data.file),
        ({ y0, y1 }) => y1 - y0,
      ).classed('file', true),
      ({ data }) => data.path,
      ({ data }) => data.file && showFile(data.file),
    );
    asMarks(
      boxes(
        cells.filter((cell) => cell.children && hasHeader(cell)),
        () => HEADER - 1,
      ).classed('folder', true),
      ({ data }) => data.path,
      (cell) =>
        zoomTo([
          ...way,
          ...cell
            .ancestors()
            .reverse()
            .slice(1)
            .map(({ data }) => data),
        ]),
    );
    d3.select('#way')
      .selectAll('button')
      .data(way)
      .join('button')
      .text(({ name }, at) => (at === 0 ? `all ${name}` : name))
      .on('click', (_, folder) => zoomTo(way.slice(0, way.indexOf(folder) + 1)));
    d3.select('#scale')
      .selectAll('span')
      .data(legend)
      .join('span')
      .text(([label]) => label)
      .style('--swatch', ([, colour]) => colour);
  };
  choice.on('change', draw);
  d3.select(window).on('resize', draw);
  draw();
}
