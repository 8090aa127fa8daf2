import { isTestCode } from '../base/file-roles.ts';
import { lineFinder } from '../base/text.ts';
import { loadSources } from '../graph/sources.ts';
import type { Calls } from '../languages/calls.ts';
import { perProject } from '../project/project.ts';
import { deriveFromCalls } from './from-calls.ts';
import { MAY_HOLD_ROUTES, pythonRoutes, type RouteFact, scriptRoutes } from './routes.ts';

/** What one source file says about how it is run. */
export interface Signals {
  routes: RouteFact[];
  environment: { name: string; line: number }[];
  starts: { kind: string; line: number }[];
}

const ENVIRONMENT =
  /(?:process\.env|import\.meta\.env)(?:\??\.|\[['"])([A-Z][A-Z\d_]+)\b|\b(?:environ(?:\.get\(|\[)|getenv\()\s*['"]([A-Z][A-Z\d_]+)['"]/g;
const MAY_START =
  /\.listen\(|serve\(|uvicorn|FastAPI\(|Flask\(|Celery\(|_application\(|[Cc]ron|scheduled_job|createRoot|hydrateRoot|\.mount\(|bootstrapApplication/;
const COMMENT_START = /^\s*(\/\/|\/?\*|#)/;

/** `anywhere` also counts inside a function. Elsewhere such a call is a library's offer, not a start. */
const STARTS: { kind: string; callee: RegExp; anywhere?: true }[] = [
  {
    kind: 'server',
    callee:
      /^((app|server|fastify|\w*\.?createServer\(\))\.listen|(Bun|Deno)\.serve|uvicorn\.run|get_[wa]sgi_application)$/,
  },
  { kind: 'server', callee: /^(FastAPI|Flask|NestFactory\.create)$/, anywhere: true },
  { kind: 'worker', callee: /^Celery$/, anywhere: true },
  { kind: 'scheduled job', callee: /^(cron\.schedule|CronJob|Cron|Deno\.cron|\w+\.scheduled_job)$/, anywhere: true },
  {
    kind: 'browser',
    callee: /^((ReactDOM\.)?(create|hydrate)Root|(createApp\(\).*|app)\.mount|bootstrapApplication)$/,
  },
];

function startsIn({ calls }: Calls, isPython: boolean): Signals['starts'] {
  return STARTS.flatMap(({ kind, callee, anywhere }) => {
    const call = calls.find((item) => callee.test(item.callee) && (anywhere || item.scopes.length === 0));
    return call && !(isPython && kind === 'browser') ? [{ kind, line: call.line }] : [];
  });
}

export const loadSignals = perProject(async (project): Promise<Map<string, Signals>> => {
  const paths = [...(await loadSources(project)).files.keys()].filter((path) => !isTestCode(path));
  return deriveFromCalls(project, paths, 'signals', async (text, calls, isPython): Promise<Signals> => {
    const lineAt = lineFinder(text);
    const isCode = ({ index }: RegExpExecArray): boolean =>
      !COMMENT_START.test(text.slice(text.lastIndexOf('\n', index) + 1, index));
    const handler =
      /^(?:async )?def \w*handler\(event\b|^(?:export const |(?:module\.)?exports\.)handler\b[^\n]*\(\s*_?event\b|^export (?:async )?function handler\(\s*_?event\b/m.exec(
        text,
      );
    return {
      routes: MAY_HOLD_ROUTES.test(text) ? (isPython ? pythonRoutes : scriptRoutes)(text, await calls()) : [],
      environment: [...text.matchAll(ENVIRONMENT)]
        .filter(isCode)
        .map((match) => ({ name: match[1] ?? match[2] ?? '', line: lineAt(match.index) })),
      starts: [
        ...(MAY_START.test(text) || text.includes('NestFactory') ? startsIn(await calls(), isPython) : []),
        ...(handler ? [{ kind: 'serverless handler', line: lineAt(handler.index) }] : []),
      ],
    };
  });
});
