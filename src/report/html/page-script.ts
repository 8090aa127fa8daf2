/// <reference lib="dom" />
// Runs in the browser. It is built as a file of its own, with the parts of d3 that it needs.
import * as d3 from 'd3';
import type { Charts } from '../../audit/charts.ts';
import type { Claim } from '../../audit/ledger.ts';

type File = Charts['files'][number];
type Data = {
  claims: Claim[];
  charts: Charts;
  evidence: { id: string; path: string; text: string }[];
};
type Canvas = d3.Selection<SVGSVGElement, unknown, HTMLElement, unknown>;

const WIDTH = 860;
const { claims, charts, evidence }: Data = JSON.parse(d3.select('#data').text());
const nameOf = (path: string): string =>
  /([^/]+\/(?=index\.|__init__\.))?[^/]*$/.exec(path)?.[0] ?? path;
const tail = (text: string, length: number): string =>
  text.length > length ? `…${text.slice(1 - length)}` : text;
const heatOf = ({ commits, complexity }: File): number => commits * Math.sqrt(complexity);
const commitLines = (ids: string[]): string[] => ids.map((id) => `commit ${id.slice(0, 9)}`);
const heat = d3.scaleSqrt([0, d3.max(charts.files, heatOf) || 1], [0, 100]);
const fillOf = (file: File): string =>
  `color-mix(in oklab, var(--hot) ${heat(heatOf(file))}%, var(--cold))`;

function show(title: string, lines: string[]): void {
  const panel = d3.select('#evidence').html('');
  panel.append('h3').text(title);
  panel.append('ul').selectAll('li').data(lines).join('li').text(String);
}

function showFile({ path, lines, complexity, commits, fixes, recentCommits }: File): void {
  const own = new Set(evidence.filter((item) => item.path === path).map(({ id }) => id));
  const about = claims
    .filter((claim) => claim.evidence.some((id) => own.has(id)))
    .map(({ id, text }) => `${id}: ${text}`);
  show(`${path}:L1-L${lines}`, [
    `complexity ${complexity}, commits ${commits}, fixes ${fixes}`,
    ...commitLines(recentCommits),
    ...about,
  ]);
}

function canvas(id: string, height: number, isEmpty: boolean): Canvas | undefined {
  if (isEmpty) d3.select(id).append('p').text('There is nothing to show.');
  return isEmpty ? undefined : d3.select(id).append('svg').attr('viewBox', [0, 0, WIDTH, height]);
}

/** Makes marks searchable, and opens their evidence by click or by key. */
function asMarks<Shape extends d3.BaseType, Item>(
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

function treemap(): void {
  type Node = Partial<File> & { children?: Node[] };
  const children = d3
    .groups(charts.files, ({ module }) => module)
    .map(([, files]) => ({ children: files }));
  const root = d3
    .hierarchy<Node>({ children })
    .sum(({ lines = 0 }) => lines)
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const svg = canvas('#treemap', 440, children.length === 0);
  if (!svg) return;
  const leaves = d3
    .treemap<Node>()
    .size([WIDTH, 440])
    .paddingInner(({ depth }) => (depth === 0 ? 4 : 1))(root)
    .leaves();
  const cells = svg
    .selectAll('g')
    .data(leaves)
    .join('g')
    .attr('transform', ({ x0, y0 }) => `translate(${x0},${y0})`);
  cells
    .append('rect')
    .attr('width', ({ x0, x1 }) => x1 - x0)
    .attr('height', ({ y0, y1 }) => y1 - y0)
    .style('fill', ({ data }) => fillOf(data as File));
  const fitting = cells.filter(
    ({ x0, x1, y0, y1, data }) =>
      y1 - y0 > 16 && x1 - x0 > nameOf(data.path ?? '').length * 6.4 + 6,
  );
  fitting
    .append('text')
    .attr('x', 4)
    .attr('y', 13)
    .text(({ data }) => nameOf(data.path ?? ''));
  asMarks(
    cells,
    ({ data }) => data.path ?? '',
    ({ data }) => showFile(data as File),
  );
}

function scatter(): void {
  const files = charts.files
    .filter(({ commits }) => commits > 0)
    .sort((a, b) => heatOf(b) - heatOf(a));
  const svg = canvas('#scatter', 340, files.length === 0);
  if (!svg) return;
  const most = d3.max(files, ({ commits }) => commits) ?? 1;
  const x = d3.scaleLinear([0, most], [50, WIDTH - 110]).nice();
  const y = d3.scaleSqrt([0, d3.max(files, ({ complexity }) => complexity) ?? 1], [300, 24]).nice();
  svg
    .append('g')
    .attr('transform', 'translate(0,300)')
    .call(d3.axisBottom(x).ticks(Math.min(10, most), 'd'));
  svg.append('g').attr('transform', 'translate(50,0)').call(d3.axisLeft(y).ticks(6));
  svg
    .append('text')
    .attr('x', WIDTH / 2)
    .attr('y', 334)
    .text('commits');
  svg.append('text').attr('y', 10).text('complexity');
  const dots = svg
    .append('g')
    .selectAll('g')
    .data(files)
    .join('g')
    .attr('transform', ({ commits, complexity }) => `translate(${x(commits)},${y(complexity)})`);
  dots.append('circle').attr('r', 5).style('fill', fillOf);
  const isClear = (file: File, at: number): boolean =>
    files
      .slice(0, at)
      .every(
        (other) =>
          Math.abs(y(other.complexity) - y(file.complexity)) > 11 ||
          Math.abs(x(other.commits) - x(file.commits)) > 90,
      );
  dots
    .filter((file, at) => at < 6 && isClear(file, at))
    .append('text')
    .attr('x', 8)
    .attr('y', 4)
    .text(({ path }) => nameOf(path));
  asMarks(dots, ({ path }) => path, showFile);
}

function modules(): void {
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

function cochange(): void {
  const svg = canvas('#cochange', charts.pairs.length * 24, charts.pairs.length === 0);
  if (!svg) return;
  const x = d3.scaleLinear([0, d3.max(charts.pairs, ({ outOf }) => outOf) ?? 1], [0, 340]);
  const short = (path: string): string => tail(path.split('/').slice(-2).join('/'), 33);
  const rows = svg
    .selectAll('g')
    .data(charts.pairs)
    .join('g')
    .attr('transform', (_, at) => `translate(440,${at * 24})`);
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

for (const draw of [treemap, scatter, modules, cochange]) draw();

d3.selectAll<HTMLElement, unknown>('[data-claim]').on('click', ({ target }) => {
  const claim = claims.find(({ id }) => id === (target as HTMLElement).dataset.claim);
  if (claim)
    show(
      `${claim.id}: ${claim.text}`,
      evidence
        .filter(({ id }) => claim.evidence.includes(id))
        .map(({ id, text }) => `${id} = ${text}`),
    );
});
d3.select('#search').on('input', ({ target }) => {
  const query = (target as HTMLInputElement).value.trim().toLowerCase();
  for (const item of d3.selectAll<Element, unknown>('.mark, .row'))
    item.classList.toggle('unmatched', !item.textContent?.toLowerCase().includes(query));
});
