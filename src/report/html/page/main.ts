// Runs in the browser. It is built as a file of its own, with the parts of d3 that it needs.
import * as d3 from 'd3';
import { cochange } from './cochange.ts';
import { claims, evidence, show } from './drawing.ts';
import { modules } from './modules.ts';
import { scatter } from './scatter.ts';
import { services } from './services.ts';
import { treemap } from './treemap.ts';
import { growth, weeks } from './trends.ts';

for (const draw of [treemap, weeks, growth, services, scatter, modules, cochange]) draw();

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
d3.select('#close').on('click', () => d3.select('aside').attr('hidden', ''));

const chosen = (id: string): string => String(d3.select(id).property('value')).trim().toLowerCase();

function filter(): void {
  const query = chosen('#search');
  const hasRisks = !d3.select('#severity').empty();
  const [severity, rule] = hasRisks ? [chosen('#severity'), chosen('#rule')] : [];
  for (const item of d3.selectAll<HTMLElement, unknown>('.mark, .row')) {
    const { dataset } = item;
    const isOtherRisk =
      dataset.rule !== undefined &&
      ((severity && dataset.severity !== severity) || (rule && dataset.rule !== rule));
    item.classList.toggle(
      'unmatched',
      Boolean(isOtherRisk) || !item.textContent?.toLowerCase().includes(query),
    );
  }
  d3.select('#shown').text(`${d3.selectAll('#risks .row:not(.unmatched)').size()} shown`);
}

d3.selectAll('#search, #severity, #rule').on('input', filter);
