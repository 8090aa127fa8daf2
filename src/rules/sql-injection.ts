import { triageRule } from './shared/hazards.ts';
import { inputHazards, inputReaching, MAY_READ_INPUT } from './shared/request-input.ts';

const SQL = /\b(select\b.*\bfrom|insert\s+into|update\b.*\bset|delete\s+from)\b/is;
const QUERY_METHODS = ['query', 'execute', 'executemany', 'executescript', 'raw', 'prepare'];

export const rule = triageRule({
  id: 'sql-injection',
  hints: [MAY_READ_INPUT, /\b(select|insert|update|delete)\b/i],
  hazardsIn: (file) =>
    file.calls
      .filter(({ callee }) => takesQuery(callee))
      .flatMap((call) => {
        const steps = inputReaching(call.args[0], call, file);
        const isBuiltIn = steps.some(({ isBuilt, text }) => isBuilt && SQL.test(text));
        return isBuiltIn ? inputHazards('is built into SQL', steps, call) : [];
      }),
});

/** `text` is SQLAlchemy's, and `$queryRawUnsafe` is Prisma's. */
function takesQuery(callee: string): boolean {
  const isMethod = QUERY_METHODS.some((method) => callee.endsWith(`.${method}`));
  return isMethod || callee === 'text' || callee.endsWith('RawUnsafe');
}
