import type { Written } from '../plugins/languages/program-walk.ts';
import { dottedName, literalOf, writtenIn } from '../plugins/languages/program-walk.ts';
import { triageRule } from './shared/triaged-files.ts';

export const rule = triageRule(/noent|resolve_entities|feature_external_ges/i, ({ program }) =>
  writtenIn(program)
    .filter(allowsEntities)
    .map(({ node }) => ({
      problem: 'The XML parser is told to load external entities',
      lines: [[node.line]],
    })),
);

function allowsEntities({ name, node }: Written): boolean {
  if (name === 'noent' || name === 'resolve_entities') return literalOf(node) === true;
  if (node.is !== 'call') return /\.(XMLParseNoEnt|XML_PARSE_NOENT)$/.test(dottedName(node));
  const [feature, value] = node.args;
  return (
    feature !== undefined &&
    dottedName(feature).endsWith('feature_external_ges') &&
    Boolean(literalOf(value))
  );
}
