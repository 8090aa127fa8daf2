import { stemOf } from '../../base/paths.ts';
import { lineFinder } from '../../base/text.ts';
import { DJANGO_COMMAND } from '../../plugins/frameworks/shared/places.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadSources } from '../sources.ts';
import { readTexts } from '../texts.ts';

const RUNS_COMMANDS = /\b(call_command|execute_from_command_line|load_command_class)\b|manage\.py/;
const COMPUTED_CALL = /\bcall_command\(\s*(?![\s'"])/;

/** Django runs a management command by the name of its file. `gone` may still be named. */
export async function loadCommandTies(project: Project, gone: readonly string[]): Promise<Edge[]> {
  const sources = [...(await loadSources(project)).files.keys()];
  const commands = [...sources, ...gone].filter((path) => DJANGO_COMMAND.test(path));
  if (commands.length === 0) return [];
  const texts = await readTexts(
    project,
    sources.filter((path) => dialectOf(path) === 'python'),
  );
  const callers = [...texts].filter(([, text]) => RUNS_COMMANDS.test(text));
  return callers.flatMap(([from, text]) => {
    const lineAt = lineFinder(text);
    const placesOf = (path: string): number[] =>
      [...text.matchAll(new RegExp(`['" ]${stemOf(path)}(?=['"])`, 'g'))].map(({ index }) => index);
    // A name in a variable mostly stands in the same file. If none does, it may be any.
    const computed = commands.some((path) => placesOf(path).length > 0)
      ? undefined
      : COMPUTED_CALL.exec(text)?.index;
    return commands
      .filter((to) => to !== from)
      .flatMap((to) =>
        (computed === undefined ? placesOf(to) : [computed]).map(
          (index): Edge => ({
            from,
            to,
            kind: 'deferred',
            line: lineAt(index),
            specifier: stemOf(to),
            names: ['*'],
            implied: true,
          }),
        ),
      );
  });
}
