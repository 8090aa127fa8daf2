import { once } from '../base/collections.ts';
import { lineFinder } from '../base/text.ts';
import type { SourceText } from '../code/from-calls.ts';
import { deriveFromTexts } from '../code/from-calls.ts';
import { loadSources } from '../code/sources.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { loadFrameworkCode } from '../plugins/frameworks/all.ts';
import type { FrameworkCode, StartingCall } from '../plugins/frameworks/framework.ts';
import type { Call } from '../plugins/languages/calls.ts';
import { perProject } from '../project/project.ts';
import type { VariableUse } from './variable-uses.ts';
import { variablesIn } from './variable-uses.ts';

interface Start {
  kind: string;
  line: number;
}

/** What one source file says about how it is run. */
export interface Signals {
  /** The titles of the frameworks that it shows to be in use, and of those that it may concern. */
  signs: string[];
  hints: string[];
  environment: VariableUse[];
  starts: Start[];
}

/** Shows each file to the frameworks of its language. */
export const loadSignals = perProject(async (project): Promise<Map<string, Signals>> => {
  const paths = [...(await loadSources(project)).files.keys()].filter((path) => !isTestCode(path));
  const everyCode = once(() => loadFrameworkCode(() => true));
  return deriveFromTexts(project, paths, 'signals', async (file): Promise<Signals> => {
    const frameworks = (await everyCode()).filter(({ language }) => language === file.language);
    const showing = (kind: 'signs' | 'hint'): string[] =>
      frameworks.filter(({ wiring }) => wiring?.[kind]?.test(file.text)).map(({ title }) => title);
    return {
      signs: showing('signs'),
      hints: showing('hint'),
      environment: variablesIn(file),
      starts: [...(await startsByCall(file, frameworks)), ...startsByText(file, frameworks)],
    };
  });
});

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
