import type { LineEvidence } from '../../base/findings.ts';
import { code } from '../../base/markdown.ts';
import { count } from '../../base/wording.ts';
import type { Place } from '../../impact/contracts/candidates.ts';
import type { EarlyRead } from '../../loading/early-read.ts';
import type { Entry } from '../../loading/entries.ts';
import type { Grade } from '../../loading/grade.ts';
import type { HiddenLoop } from '../../loading/hidden-loops.ts';
import type { MendedCrash } from '../../loading/mended-crashes.ts';
import type { Mishap } from '../../loading/mishaps.ts';
import type { Problem } from '../rule.ts';

type Wording = Pick<Problem, 'message' | 'evidence' | 'hint' | 'mendAt'>;

/** Of a longer chain of imports, the first and the last ones are cited. */
const IMPORTS_CITED = 6;

const ENTRY_NAMES: Record<Entry['kind'], (path: string) => string> = {
  package: (path) => `Importing ${path}`,
  program: (path) => `Starting ${path}`,
  test: (path) => `Loading the test ${path}`,
  file: (path) => `Loading ${path} first`,
  lazy: (path) => `Unless something else has loaded first, the deferred import of ${path}`,
};

/** `added` is an import of the loop that the change brought. */
export function mishapWording({ read, entry, mend }: Mishap, added?: Place): Wording {
  const { name, readAt, setAt, imports, calls, outcome, typeOnly } = read;
  const start = entry
    ? ENTRY_NAMES[entry.kind](entry.path)
    : `Loading ${imports[0]?.path ?? read.during}`;
  const setter = setAt.path === readAt.path ? 'it is set' : `${setAt.path} has set it`;
  const messages: Record<EarlyRead['outcome'], string> = {
    throws: `${start} throws: ${readAt.path} reads \`${name}\` before ${setter}.`,
    undefined: `${start} leaves ${readAt.path} with ${name === 'module.exports' ? 'an empty object' : '`undefined`'}: it reads \`${name}\` before ${setter}.`,
    outdated: `${start} leaves ${readAt.path} with exports that ${setAt.path} replaces afterwards.`,
  };
  const cited =
    imports.length > IMPORTS_CITED
      ? [...imports.slice(0, 1), ...imports.slice(1 - IMPORTS_CITED)]
      : imports;
  const leftOut = imports.length - cited.length;
  const order = cited.map((step, at): LineEvidence => {
    const gap = at === 1 && leftOut > 0 ? `, after ${count(leftOut, 'more import')}` : '';
    return {
      path: step.path,
      line: step.line,
      detail: `${imports.indexOf(step) + 1}. loads ${step.target}${gap}`,
    };
  });
  return {
    message: typeOnly
      ? `${start} throws: ${readAt.path} reads \`${name}\`, which is set only under \`if TYPE_CHECKING:\`.`
      : messages[outcome],
    evidence: [
      { ...readAt, detail: `reads ${name}` },
      { ...setAt, detail: typeOnly ? 'sets it, for type checkers alone' : 'sets it, too late' },
      ...order,
      ...calls.map((place) => ({ ...place, detail: 'calls, on the way to the read' })),
    ],
    hint: mend?.advice ?? generalMend(read, added),
    ...(mend && { mendAt: mend.at }),
  };
}

/** For a cycle whose crash has a finding too. A cut beside that one's mend would be a rival. */
export function sharedMendWording(crash: Mishap, added?: Place): Pick<Wording, 'hint' | 'mendAt'> {
  return {
    hint: `It causes the load crash, so mend that first: ${mishapWording(crash, added).hint}`,
    mendAt: crash.mend?.at ?? crash.read.readAt,
  };
}

function generalMend({ name, readAt, setAt }: EarlyRead, added: Place | undefined): string {
  const what =
    name === 'module.exports' ? `what ${readAt.path} needs of ${setAt.path}` : `\`${name}\``;
  const otherwise = added ? `, or drop the new import at ${added.path}:L${added.line}` : '';
  return `Move ${what} into a file outside the cycle${otherwise}.`;
}

/** `cite` links a place of the base. */
export function mendedWording(
  { entry, name, readAt, setAt }: MendedCrash,
  cite: (path: string, line?: number) => string,
): string {
  return `Mends a load crash of ${cite(entry)}: ${cite(readAt.path, readAt.line)} read ${code(name)} before ${cite(setAt.path, setAt.line)} had set it`;
}

export function hiddenLoopWording(loop: HiddenLoop): Wording {
  const { files, imports } = loop;
  const plain = {
    message: [...files, files[0]].join(' → '),
    evidence: imports.map(({ path, line, target }) => ({ path, line, detail: `loads ${target}` })),
    hint: 'A package that is loaded on the way, or an import in a function, closes this loop.',
  };
  return gradedWording(plain, loop);
}

/** Adds what happens on load to the words for a cycle. */
export function gradedWording(wording: Wording, { load, earlyRead }: Grade): Wording {
  if (!earlyRead) {
    return load === 'harmless'
      ? { ...wording, hint: `Harmless today: nothing is read early. ${wording.hint}` }
      : wording;
  }
  const { entry, name, readAt, setAt, outcome } = earlyRead;
  const doubt =
    outcome === 'outdated'
      ? `If ${entry} is loaded first, ${readAt.path} keeps exports that are then replaced.`
      : `It may crash if ${entry} is loaded first, on a condition that is not known.`;
  const verdicts: Partial<Record<Grade['load'], string>> = {
    crashes: `It crashes when ${entry} is loaded.`,
    'depends-on-entry': `It would crash if ${entry} were loaded first.`,
  };
  return {
    message: wording.message,
    evidence: [
      ...wording.evidence,
      { ...readAt, detail: `reads ${name === '*' ? 'the whole module' : name} on load` },
      ...(name === '*' ? [] : [{ ...setAt, detail: 'sets it' }]),
    ],
    hint: `${verdicts[load] ?? doubt} ${wording.hint}`,
  };
}
