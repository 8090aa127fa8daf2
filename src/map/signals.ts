import { lineFinder } from '../base/text.ts';
import type { SourceText } from '../code/from-calls.ts';
import { deriveFromCalls } from '../code/from-calls.ts';
import { loadSources } from '../code/sources.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import type { FrameworkCode, RouteFact, StartingCall } from '../plugins/frameworks/framework.ts';
import type { Call } from '../plugins/languages/calls.ts';
import { perProject } from '../project/project.ts';

interface Start {
  kind: string;
  line: number;
}

/** What one source file says about how it is run. */
export interface Signals {
  routes: RouteFact[];
  environment: { name: string; line: number }[];
  starts: Start[];
}

/** Shows each file to the frameworks of its language. */
export const loadSignals = perProject(async (project): Promise<Map<string, Signals>> => {
  const paths = [...(await loadSources(project)).files.keys()].filter((path) => !isTestCode(path));
  const everyCode = await Promise.all(FRAMEWORKS.flatMap(({ load }) => load?.() ?? []));
  return deriveFromCalls(project, paths, 'signals', async (file): Promise<Signals> => {
    const frameworks = everyCode.filter(({ language }) => language === file.language);
    return {
      routes: await routesIn(file, frameworks),
      environment: variablesIn(file),
      starts: [...(await startsByCall(file, frameworks)), ...startsByText(file, frameworks)],
    };
  });
});

async function routesIn(
  { text, loadCalls }: SourceText,
  frameworks: FrameworkCode[],
): Promise<RouteFact[]> {
  const readers = frameworks.flatMap(({ routes }) => (routes?.hint.test(text) ? routes : []));
  if (readers.length === 0) return [];
  const file = { ...(await loadCalls()), text };
  const lengthOf = (routes: RouteFact[]): number => routes[0]?.route.length ?? 0;
  return file.calls.flatMap((call) => {
    // Several frameworks spell a route alike. The one that finds a prefix for it knows most.
    const readings = readers.map(({ declaredBy }) => declaredBy(call, file));
    return readings.reduce((best, next) => (lengthOf(next) > lengthOf(best) ? next : best));
  });
}

/** The surest first: a call that must stand at the top level runs for certain. */
async function startsByCall(
  { text, loadCalls }: SourceText,
  frameworks: FrameworkCode[],
): Promise<Start[]> {
  const wanted = frameworks.flatMap(({ starts }) => (starts?.hint.test(text) ? starts.calls : []));
  if (wanted.length === 0) return [];
  const { calls } = await loadCalls();
  const found = calls.flatMap((call) =>
    wanted
      .filter((start) => isStartedBy(call, start))
      .map((start) => ({ ...start, line: call.line })),
  );
  return found
    .sort((a, b) => Number(a.anywhere ?? false) - Number(b.anywhere ?? false))
    .map(({ kind, line }) => ({ kind, line }));
}

function isStartedBy(call: Call, { callee, anywhere }: StartingCall): boolean {
  const isNamed = typeof callee === 'string' ? callee === call.callee : callee.test(call.callee);
  return isNamed && (anywhere === true || call.scopes.length === 0);
}

function startsByText({ text }: SourceText, frameworks: FrameworkCode[]): Start[] {
  return frameworks
    .flatMap((framework) => framework.startsByText ?? [])
    .flatMap(({ kind, pattern }) => {
      const offset = text.search(pattern);
      return offset === -1 ? [] : [{ kind, line: lineFinder(text)(offset) }];
    });
}

const COMMENT_START = /^\s*(\/\/|\/?\*|#)/;

function variablesIn({ text, language }: SourceText): Signals['environment'] {
  if (!language.environmentVariable) return [];
  const lineAt = lineFinder(text);
  const isInComment = (offset: number): boolean =>
    COMMENT_START.test(text.slice(text.lastIndexOf('\n', offset) + 1, offset));
  return [...text.matchAll(language.environmentVariable)]
    .filter(({ index }) => !isInComment(index))
    .map(({ index, groups }) => ({ name: groups?.name ?? '', line: lineAt(index) }));
}
