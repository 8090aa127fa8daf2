import { lineFinder } from '../../base/text.ts';
import { LINE_COMMENT, lexer } from '../formats/lexer.ts';
import type { FrameworkCode } from './framework.ts';
import { blocksIn, splitAt } from './shared/blocks.ts';
import type { Found } from './shared/found.ts';
import { modelAt } from './shared/models.ts';

const tokensOf = lexer(LINE_COMMENT, /\/\*[\s\S]*?\*\//);

export const prisma: FrameworkCode = { readFile };

function readFile(path: string, text: string): Partial<Found> {
  const lineAt = lineFinder(text);
  const tokens = tokensOf(text);
  const models = blocksIn(tokens, 'model').map(({ name, body, end }) => {
    const rows = splitAt(body, ({ kind }) => kind === 'newline');
    const fields = rows.filter(([first]) => !first?.text.startsWith('@'));
    const mapped = rows
      .find(([first]) => first?.text === '@@map')
      ?.find(({ kind }) => kind === 'string');
    const place = { path, line: lineAt(name.offset), lastLine: lineAt(end.offset) };
    const types = fields.map(([, type]) => type?.text);
    return modelAt('Prisma', place, {
      name: name.text,
      table: mapped?.text ?? name.text,
      fields: fields.map(([first]) => first?.text ?? ''),
      relations: types,
    });
  });
  const variables = tokens.flatMap(({ kind, text: name, offset }, at) =>
    kind === 'string' && tokens[at - 2]?.text === 'env' ? { name, path, line: lineAt(offset) } : [],
  );
  return { models, variables };
}
