import * as d3 from 'd3';
import {
  asMarks,
  canvas,
  charts,
  type File,
  fillOf,
  heatOf,
  nameOf,
  showFile,
  WIDTH,
} from './drawing.ts';

export function scatter(): void {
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
