import { lineFinder } from '../../base/text.ts';
import { BLOCK_COMMENT, LINE_COMMENT, lexer, withoutNewlines } from '../formats/lexer.ts';
import type { FrameworkCode } from './framework.ts';
import { blocksIn } from './shared/blocks.ts';
import type { Found, RouteFact } from './shared/found.ts';

const tokensOf = lexer(BLOCK_COMMENT, LINE_COMMENT);

export const grpc: FrameworkCode = { readFile };

function readFile(path: string, text: string): Partial<Found> {
  const lineAt = lineFinder(text);
  const tokens = withoutNewlines(tokensOf(text));
  const namespace = tokens.find((_, at) => tokens[at - 1]?.text === 'package')?.text;
  const routes = blocksIn(tokens, 'service').flatMap(({ name: service, body }) =>
    body.flatMap(({ text: name, offset }, at): RouteFact | [] => {
      if (body[at - 1]?.kind !== 'word' || body[at - 1]?.text !== 'rpc') return [];
      const route = `/${namespace ? `${namespace}.` : ''}${service.text}/${name}`;
      return {
        method: 'RPC',
        route,
        path,
        line: lineAt(offset),
        handler: { name: `${service.text}.${name}` },
        middleware: [],
        protocol: 'grpc',
      };
    }),
  );
  return { routes };
}
