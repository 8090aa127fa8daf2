import { readFileSync } from 'node:fs';
import { packageFile } from '../../base/load.ts';
import { formatNumber } from '../../base/wording.ts';
import type { AuditResult } from '../../commands/audit.ts';
import { auditBasis, auditParts, auditTitle, proofText } from '../audit-wording.ts';
import { spotText } from '../blind-spots.ts';
import { choice, escaped, list, table, withCode } from './markup.ts';
import { allRisks, firstRisks } from './risks.ts';

function chart(id: string, title: string, caption: string, above = ''): string {
  return `<section><h2>${title}</h2><p class="muted">${caption}</p>${above}<div id="${id}" class="chart"></div></section>`;
}

function headline({ findings, charts, blindSpots }: AuditResult): string {
  const sum = (numbers: number[]): number => numbers.reduce((all, each) => all + each, 0);
  const ofSeverity = (level: string): number =>
    findings.filter(({ severity }) => severity === level).length;
  const figures: [amount: number, label: string, tone?: string][] = [
    [ofSeverity('error'), 'errors', 'error'],
    [ofSeverity('warning'), 'warnings', 'warning'],
    [blindSpots.length, 'blind spots', 'muted'],
    [charts.files.length, 'source files'],
    [sum(charts.files.map(({ lines }) => lines)), 'lines'],
    [charts.routes.length, 'routes'],
    [charts.models, 'models'],
    [sum(charts.weeks.map(({ commits }) => commits)), `commits in ${charts.weeks.length} weeks`],
  ];
  const tiles = figures
    .filter(([amount, , tone]) => tone || amount > 0)
    .map(
      ([amount, label, tone = '']) =>
        `<li><b class="${amount > 0 ? tone : ''}">${formatNumber(amount)}</b> ${amount === 1 ? label.replace(/s( in|$)/, '$1') : label}</li>`,
    );
  return `<ul id="figures">${tiles.join('')}</ul>`;
}

function ofApplication({ charts: { services, routes } }: AuditResult): string {
  const rows = routes.map(({ method, route, handler, middleware, path, line }) => [
    method,
    route,
    handler,
    middleware.slice(-3).join(', '),
    `${path}:L${line}`,
  ]);
  return [
    services.length > 0 &&
      chart(
        'services',
        'Services',
        'Each uses those to its right. Red marks a database that several programs share.',
      ),
    routes.length > 0 &&
      `<section id="routes"><h2>Routes</h2>${table(['Method', 'Route', 'Handler', 'Last middleware', 'Declared at'], rows)}</section>`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** One file that loads nothing, which its content security policy holds it to. */
export function auditHtml(result: AuditResult): string {
  const { claims, evidence, charts, dependencies, questions, covered, coverage } = result;
  const asset = (path: string): string => readFileSync(packageFile(path), 'utf8');
  const sections = auditParts(result).sections.map(([title, own]) =>
    list(
      title,
      own.map(({ id, text }) => `${withCode(text)} <button data-claim="${id}">${id}</button>`),
      title !== 'Summary',
    ),
  );
  const data = {
    claims,
    charts: { ...charts, routes: [] },
    evidence: evidence.map((item) => ({
      id: item.id,
      path: 'path' in item ? item.path : '',
      text: `${proofText(item)}  ${item.detail ?? ''}`,
    })),
  };
  const purpose = claims
    .find(({ text }) => text.startsWith('It describes'))
    ?.text.replace(/^.*?: /, '');
  const partly = coverage
    .filter(({ ran, notRun }) => notRun.length > ran.length)
    .map(({ language }) => language);
  const colours = choice('colouring', 'Colour by', [
    ['hotspot', 'hotspot'],
    ['owner', 'owner'],
    ['age', 'age'],
  ]);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escaped(auditTitle(result))}</title>
<style>${asset('templates/audit.css')}</style>
<header>
<h1>${escaped(auditTitle(result))}</h1>
<input id="search" type="search" placeholder="Search risks, files and routes" aria-label="Search risks, files and routes">
</header>
<main>
<p class="muted">${escaped(purpose?.replace(/\.?$/, '. ') ?? '')}${auditBasis(result)} ${partly.length > 0 ? `Most rules did not run on ${escaped(partly.join(', '))}. ` : ''}<a href="#covered">What was covered</a></p>
${headline(result)}
${firstRisks(result)}
${allRisks(result)}
${chart('treemap', 'The code', 'Area is lines. A hotspot has many commits times the root of its complexity. Click a folder to zoom in.', `<p class="controls">${colours}<span id="scale" class="legend"></span></p><p id="way" class="controls"></p>`)}
<div class="pair">
${chart('weeks', 'Commits by week', 'Orange is the fixes among them.')}
${chart('growth', 'Growth of the hotspots', 'Branches in each file, at its latest commits.')}
</div>
${ofApplication(result)}
${chart('scatter', 'Churn against complexity', 'Files at the upper right are hard to change, and often changed.')}
${chart('modules', 'Modules', 'Arcs on the left import downward, and those on the right upward. Red marks an import cycle.')}
${charts.pairs.length > 0 ? chart('cochange', 'Change together', 'Of the commits to the first file, those that also changed the second.') : ''}
${sections.join('\n')}
${list('Blind spots', result.blindSpots.map(spotText).map(withCode))}
${list(
  'Open questions',
  questions.map(
    ({ text, requests }) =>
      escaped(text) +
      requests.map((request) => `<pre>${escaped(JSON.stringify(request))}</pre>`).join(''),
  ),
)}
<div id="covered">${list('Covered', covered.map(withCode))}</div>
${list(
  'Dependencies',
  dependencies.map(({ name, constraint, licence, path }) =>
    escaped(`${name} ${constraint}${licence ? `, ${licence}` : ''}, in ${path}`),
  ),
  true,
)}
${list(
  'Evidence ledger',
  data.evidence.map(({ id, text }) => escaped(`${id} = ${text}`)),
  true,
)}
${list(
  'Claim ledger',
  claims.map(({ id, evidence: ids }) => `${id} → ${ids.join(', ')}`),
  true,
)}
</main>
<aside hidden>
<button id="close" aria-label="Close">×</button>
<div id="evidence" aria-live="polite"></div>
</aside>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${asset('dist/audit-page.js')}</script>
</html>
`;
}
