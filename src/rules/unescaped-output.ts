import { count } from '../base/wording.ts';
import { isSideline } from '../map/folders.ts';
import { isTemplate } from '../plugins/formats/template-files.ts';
import { literalOf, writtenIn } from '../plugins/languages/program-walk.ts';
import type { Problem, Rule } from './rule.ts';
import type { AuditContext } from './shared/audit-context.ts';
import { flowRule } from './shared/input/flows.ts';
import { MAY_LEAVE_UNESCAPED, rawFieldsIn } from './shared/input/templates.ts';
import { risk } from './shared/risk.ts';
import { triageRule } from './shared/triaged-files.ts';

/** Jinja also writes code and mail, where nothing is to be escaped. */
const switchedOff = triageRule(/autoescape/, ({ program, text }) =>
  /\b(express|flask|Flask|swig|koa)\b/.test(text)
    ? writtenIn(program)
        .filter(({ name, node }) => name === 'autoescape' && literalOf(node) === false)
        .map(({ node }) => ({ problem: 'Templates escape nothing', lines: [[node.line]] }))
    : [],
);

/** A mail or a plain text is no page. */
const NO_PAGE = /mail|\.(txt|md|ya?ml|conf)\b/i;

function storedFields({ texts }: AuditContext): Problem[] {
  return [...texts].flatMap(([path, text]) => {
    const isPage =
      (isTemplate(path) || path.endsWith('.html')) && !NO_PAGE.test(path) && !isSideline(path);
    const fields =
      isPage && MAY_LEAVE_UNESCAPED.test(text) && /<\/\w+>/.test(text) ? rawFieldsIn(text) : [];
    if (!fields[0]) return [];
    const evidence = fields.map(({ line, shown }) => ({ path, line, detail: shown }));
    const message = `${path} prints ${count(fields.length, 'field')} without escaping, such as \`${fields[0].shown}\`.`;
    return { ...risk([path], message, evidence), severity: 'warning' };
  });
}

export const rule: Rule = {
  async audit(context) {
    const followed = await flowRule('unescaped-output').audit(context);
    const isNew = ({ paths = [] }: Problem): boolean =>
      !followed.some(({ mendAt }) => paths.includes(mendAt?.path ?? ''));
    return [
      ...followed,
      ...(await switchedOff.audit(context)),
      ...storedFields(context).filter(isNew),
    ];
  },
};
