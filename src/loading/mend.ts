import { firstOf, isRecord } from '../base/collections.ts';
import type { LoadProgram, Step } from '../plugins/languages/load-program.ts';
import { UNKNOWN_STEP } from '../plugins/languages/load-program.ts';
import type { EarlyRead, Place } from './early-read.ts';
import type { World } from './machine/frame.ts';
import type { Start } from './machine/simulate.ts';
import { simulate } from './machine/simulate.ts';
import { isPackageFile } from './tangles.ts';

export interface Mend {
  advice: string;
  /** The line to change. */
  at: Place;
}

/** A mend, with the world that it would give. */
interface Edit extends Mend {
  world: World;
}

/** Only the last imports before the read are worth moving. */
const IMPORTS_TRIED = 6;

/** The first of some small edits after which the entry loads. */
export function smallestMend(
  read: EarlyRead,
  world: World,
  starts: readonly Start[],
): Mend | undefined {
  const { name, readAt, setAt, during, imports } = read;
  if (read.typeOnly) return typeOnlyMend(read);
  if (during === setAt.path && readAt.path === setAt.path)
    return {
      advice: `Move the definition of \`${name}\` above line ${(read.calls[0] ?? readAt).line}.`,
      at: setAt,
    };

  const edits = [
    ...directImports(read, world),
    ...[readAt, ...imports.slice(-IMPORTS_TRIED).toReversed()].flatMap((place) =>
      deferredImports(place, world),
    ),
    ...imports
      .slice(-IMPORTS_TRIED)
      .toReversed()
      .flatMap((place) => movedImports(place, read, world)),
  ];
  const tested = edits.find(
    (edit) => !simulate(edit.world, starts).reads.some(({ isCertain }) => isCertain),
  );
  return tested && { advice: tested.advice, at: tested.at };
}

function typeOnlyMend({ name, readAt, setAt, typeOnly }: EarlyRead): Mend {
  if (typeOnly === 'annotation') {
    const advice = `Quote each annotation that has \`${name}\`, or start the file with \`from __future__ import annotations\`. If only Python 3.14 or later runs it, say so in \`requires-python\`.`;
    return { advice, at: readAt };
  }
  const advice = `Move ${cite(setAt)} out of \`if TYPE_CHECKING:\`, or quote \`${name}\` where it stands for a type.`;
  return { advice, at: setAt };
}

function cite({ path, line }: Place): string {
  return `${path}:L${line}`;
}

/** Past a barrel, straight from the file that has the name. */
function directImports({ name, readAt, setAt }: EarlyRead, world: World): Edit[] {
  const source = world.programOf(readAt.path)?.imports?.find(([local]) => local === name)?.[1];
  if (!source) return [];
  const targetOf: World['targetOf'] = (from, step) =>
    from === readAt.path && step.specifier === source.specifier
      ? setAt.path
      : world.targetOf(from, step);
  const advice = `In ${readAt.path}, import \`${name}\` straight from ${setAt.path}, and not from "${source.specifier}".`;
  return [{ advice, at: readAt, world: { ...world, targetOf } }];
}

/** Python: an import whose names only functions need can stand in those. */
function deferredImports(place: Place, world: World): Edit[] {
  const program = world.programOf(place.path);
  // Others import what a package's own file does.
  if (program?.system !== 'python' || isPackageFile(place.path)) return [];
  const statements = statementsOf(program);
  const at = statements.findIndex((step) => lineOfStep(step, ['import']) === place.line);
  const statement = statements[at];
  const parts = statement?.do === 'block' ? statement.body : [statement];
  const late = parts.flatMap((part) =>
    part?.do === 'assign' && part.value.do === 'import' ? { ...part, value: UNKNOWN_STEP } : [],
  );
  if (late.length !== parts.length) return [];
  // With its names set last, a use on load shows as an early read.
  const edited = withBody(world, place.path, [...statements.toSpliced(at, 1), ...late]);
  const settingsOf: World['settingsOf'] = (path) => ({
    ...world.settingsOf(path),
    allowsForwardReferences: false,
  });
  return [
    {
      advice: `Move the import at ${cite(place)} into the functions that need it.`,
      at: { path: place.path, line: place.line },
      world: { ...edited, settingsOf },
    },
  ];
}

function withBody(world: World, path: string, body: Step[]): World {
  const program = world.programOf(path);
  const edited = program && { ...program, body };
  return { ...world, programOf: (file) => (file === path ? edited : world.programOf(file)) };
}

function movedImports(place: Place, { name, setAt }: EarlyRead, world: World): Edit[] {
  const program = world.programOf(place.path);
  if (!program) return [];
  const statements = statementsOf(program);
  const importLines = statements.map((step) => lineOfStep(step, ['import']));
  const from = importLines.indexOf(place.line);
  if (from === -1) return [];

  const below = (to: number, what: string): Edit => {
    const body = statements
      .toSpliced(from, 1)
      .toSpliced(to, 0, ...statements.slice(from, from + 1));
    return {
      advice: `Move the import at ${cite(place)} below ${what}.`,
      at: { path: place.path, line: place.line },
      world: withBody(world, place.path, body),
    };
  };
  const lastImport = importLines.findLastIndex((line) => line !== undefined);
  const definition = statements.findIndex(
    (step) =>
      place.path === setAt.path &&
      program.system !== 'es' &&
      lineOfStep(step, ['assign', 'setMember']) === setAt.line,
  );
  const defined = name === 'module.exports' ? 'the assignment to' : 'the definition of';
  return [
    ...(definition > from ? [below(definition, `${defined} \`${name}\``)] : []),
    ...(lastImport > from ? [below(lastImport, `the one at line ${importLines[lastImport]}`)] : []),
  ];
}

function statementsOf({ body }: LoadProgram): Step[] {
  const [only, more] = body;
  return only?.do === 'block' && !only.locals && !more ? only.body : body;
}

/** The line of the first step of these kinds in a statement, outside its functions. */
function lineOfStep(part: unknown, kinds: readonly Step['do'][]): number | undefined {
  if (Array.isArray(part)) return firstOf(part, (item) => lineOfStep(item, kinds));
  if (!isRecord(part) || part.do === 'function') return undefined;
  const isWanted = kinds.some((kind) => kind === part.do);
  if (isWanted && typeof part.line === 'number' && part.line > 0) return part.line;
  return lineOfStep(Object.values(part), kinds);
}
