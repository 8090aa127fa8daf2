import { readFileSync } from 'node:fs';
import { groupBy } from '../../base/collections.ts';
import { packageFile } from '../../base/load.ts';
import type { AuditResult } from '../../commands/audit.ts';
import { auditBasis, auditTitle, proofText } from '../audit-wording.ts';
import { spotText } from '../blind-spots.ts';

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function list(title: string, rows: readonly string[], isFolded = false): string {
  const items = `<ul>${rows.map((row) => `<li class="row">${row}</li>`).join('')}</ul>`;
  if (rows.length === 0) return '';
  return isFolded
    ? `<details><summary>${title} (${rows.length})</summary>${items}</details>`
    : `<section><h2>${title}</h2>${items}</section>`;
}

function chart(id: string, title: string, caption: string): string {
  return `<section><h2>${title}</h2><p class="muted">${caption}</p><div id="${id}"></div></section>`;
}

/** One file that loads nothing, which its content security policy holds it to. */
export function auditHtml(result: AuditResult): string {
  const { claims, evidence, charts, dependencies, openQuestions, covered } = result;
  const asset = (path: string): string => readFileSync(packageFile(path), 'utf8');
  const [first = '', ...sections] = [...groupBy(claims, ({ section }) => section)]
    .sort(
      ([a], [b]) =>
        Number(b === 'Summary') - Number(a === 'Summary') ||
        Number(b === 'Risks') - Number(a === 'Risks'),
    )
    .map(([title, own]) =>
      list(
        title,
        own.map(
          ({ id, text, severity, rule }) =>
            `${severity ? `<b class="${severity}">${rule}</b> ` : ''}${escaped(text).replace(/`([^`]+)`/g, '<code>$1</code>')} <button data-claim="${id}">${id}</button>`,
        ),
      ),
    );
  const data = {
    claims,
    charts,
    evidence: evidence.map((item) => ({
      id: item.id,
      path: 'path' in item ? item.path : '',
      text: `${proofText(item)}  ${item.detail ?? ''}`,
    })),
  };
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escaped(auditTitle(result))}</title>
<style>${asset('templates/audit.css')}</style>
<main>
<h1>${escaped(auditTitle(result))}</h1>
<p class="muted">${auditBasis(result)}</p>
${first}
${chart('treemap', 'Hotspots', 'Area is lines. Colour is commits times the root of complexity.')}
${chart('scatter', 'Churn against complexity', 'Files at the upper right are hard to change, and often changed.')}
${chart('modules', 'Modules', 'Arcs on the left import downward, and those on the right upward. Red marks an import cycle.')}
${chart('cochange', 'Change together', 'Of the commits to the first file, those that also changed the second.')}
${sections.join('\n')}
${list('Blind spots', result.blindSpots.map(spotText).map(escaped))}
${list('Open questions', openQuestions.map(escaped))}
${list('Covered', covered.map(escaped))}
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
<aside>
<input id="search" type="search" placeholder="Search files and claims" aria-label="Search files and claims">
<div id="evidence" aria-live="polite"><p class="muted">Click a mark or a claim to see its evidence.</p></div>
</aside>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${asset('dist/audit-page.js')}</script>
</html>
`;
}
