import { once } from '../../base/collections.ts';
import { childOf, folderOf, nameOf, stemOf } from '../../base/paths.ts';
import { type FileEdits, fingerprintOf, type Version } from '../../change/edits.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { firstShifted, positionalOf, type Target } from '../../plugins/languages/breaks.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import type { Difference } from './compare.ts';
import { compareDeclarations } from './compare.ts';
import type { Contract } from './contract.ts';
import { type Declaration, type Export, type Sides, standsForExport } from './declarations.ts';
import type { Maker } from './makers.ts';
import { renamedExports, type Successors } from './renamed-exports.ts';
import { compareFunctions, harmsIn } from './signature-harms.ts';

/** A row whose users have not been looked for yet. */
export interface Suspect {
  row: Omit<Contract, 'users'>;
  /** As the base had it. */
  offered: Export;
  /** Absent for a name that is gone. */
  target?: Target;
  /** False where only a user can show that it is a break. */
  isCertain: boolean;
  isInternal: boolean;
  /** Set where the member is not internal itself, so that an heir can make it public. */
  isInheritable?: boolean;
}

/** The exports of one file that went, or that may no longer serve their users. */
export function changedExports(
  { before, after }: FileEdits,
  sides: Sides,
  makerOf: (type: string) => Maker,
): Suspect[] {
  if (!before || !after) return [];
  const offer = sides.after.offerOf(after.path);
  const mayHaveMore = offer.isOpen || after.symbols.mayExportMore || after.symbols.exportsOneValue;
  const successors = once(() => renamedExports(before.path, after.path, sides));
  return [...sides.before.offerOf(before.path).names.keys()].flatMap((symbol) => {
    if (!offer.names.has(symbol))
      return mayHaveMore || isStillSubmodule({ path: before.path, symbol }, sides)
        ? []
        : [lostName(symbol, before, after, sides, successors())];
    const offered = { path: before.path, symbol };
    // A name that is only passed on is compared in the file that declares it.
    const home = sides.before.originOf(offered).path;
    const isPassedOn = home !== before.path;
    if (isPassedOn && sides.after.originOf({ path: after.path, symbol }).path === home) return [];
    const old = sides.before.exported(offered);
    const now = sides.after.exported({ path: after.path, symbol });
    if (!old || !now) return [];
    const name = spokenName(symbol, now);
    const exportLine = after.symbols.exports.find((item) => item.name === symbol)?.target.line;
    if (hasValue(old) && !hasValue(now))
      return [
        lostValue({ path: after.path, symbol, name, line: exportLine ?? 1 }, offered, old, now),
      ];
    // Declarations written by hand and the code that replaces them say one thing in two ways.
    if (isPassedOn || (isDeclarationFile(old.path) && now.path !== after.path)) return [];
    const maker = old.isType ? makerOf(now.name) : 'owner';
    return compareDeclarations(old, now, maker).map((difference): Suspect => {
      const {
        before: was,
        after: is,
        line,
        isInternal,
        isNowAbstract,
        renamedTo,
        ...broken
      } = difference;
      const { member, harms } = broken;
      const isUnenforced =
        dialectOf(after.path) === 'python' &&
        (isOnlyAnnotated(difference) || losesOnlyPrivate(difference));
      // An argument that does not fit can still be shown.
      if (isUnenforced && harms.every((harm) => harm === 'result')) broken.isCertain = false;
      return {
        row: {
          path: after.path,
          symbol,
          name: member === undefined ? name : `${name}.${member}`,
          change: 'signature',
          line: (now.path === after.path ? (line ?? now.ranges[0]?.[0]) : exportLine) ?? 1,
          ...(member !== undefined && { detail: member }),
          ...(was !== undefined && { before: was }),
          ...(is !== undefined && { after: is }),
          ...(isNowAbstract && { cause: 'abstract' }),
          ...(harms.includes('assigning') && { cause: 'read-only' }),
          ...(renamedTo !== undefined && { renamedTo }),
          ...(harms.includes('now-lazy') && { cause: 'generator' }),
          ...shiftOf(difference),
        },
        offered,
        target: { ...broken, path: old.path, owner: old.name, symbol, ranges: old.ranges },
        isCertain: broken.isCertain && !isUnenforced,
        isInternal: Boolean(isInternal || old.isInternal),
        isInheritable: !isInternal,
      };
    });
  });
}

/** The first parameter whose place another one has taken. */
function shiftOf({ oldSignatures, newSignatures }: Difference): Pick<Contract, 'shifted'> {
  const [[old, overload], [now]] = [oldSignatures, newSignatures];
  const at = old && now && !overload ? firstShifted(old, now) : undefined;
  const from = old && at !== undefined ? positionalOf(old)[at]?.name : undefined;
  const to = now && at !== undefined ? positionalOf(now)[at]?.name : undefined;
  return from && to ? { shifted: { from, to } } : {};
}

/** Python's module is an attribute of its package, whichever file imports it. */
function isStillSubmodule({ path, symbol }: Export, { after }: Sides): boolean {
  const { packageFile } = languageOf(path)?.importsAreExports ?? {};
  if (nameOf(path) !== packageFile) return false;
  const module = childOf(folderOf(path), symbol);
  return [`${module}.py`, `${module}/${packageFile}`].some(after.hasFile);
}

/** A declaration file describes code that lies elsewhere. */
export function hasValue({ isType, isAmbient, path }: Declaration): boolean {
  return !isType && (!isAmbient || isDeclarationFile(path));
}

/**
 * A `declare` breaks all who name it, with no error. A type breaks those whom the checker shows.
 */
function lostValue(
  place: Omit<Suspect['row'], 'change'>,
  offered: Export,
  old: Declaration,
  now: Declaration,
): Suspect {
  const target: Target = {
    ...offered,
    owner: old.name,
    path: old.path,
    ranges: old.ranges,
    harms: ['gone'],
    isCertain: true,
    oldSignatures: [],
    newSignatures: [],
  };
  return {
    row: { ...place, change: 'removed', cause: 'no-value', before: old.text, after: now.text },
    offered,
    ...(now.isType && { target }),
    isCertain: true,
    isInternal: old.isInternal === true,
  };
}

const MAY_RETURN_NONE = /->.*\b(None|Optional)\b/;

/**
 * Python does not enforce annotations, and no checker shows whom another one hurts. Only a function
 * that may now return `None` is sure to run differently.
 */
function isOnlyAnnotated({ harms, before = '', after = '' }: Difference): boolean {
  const gainsNone = MAY_RETURN_NONE.test(after) && !MAY_RETURN_NONE.test(before);
  return !gainsNone && harms.every((harm) => harm === 'result' || harm === 'argument-type');
}

/** An optional `_depth` is for the function's own use, such as recursion. */
function losesOnlyPrivate({ harms, oldSignatures, newSignatures }: Difference): boolean {
  if (!harms.includes('arguments')) return false;
  const signatures = oldSignatures.map((signature) => ({
    ...signature,
    parameters: signature.parameters.filter(
      ({ name, isOptional, isRest }) => isRest || !isOptional || !name.startsWith('_'),
    ),
  }));
  const safety = compareFunctions(
    { kind: 'function', signatures },
    { kind: 'function', signatures: newSignatures },
  );
  return harmsIn(safety).length === 0;
}

/** False where only bodies and lines changed, as in most files. */
export function mayPromiseOtherwise({ before, after, edits = [] }: FileEdits): boolean {
  const promiseOf = (version: Version | undefined, name: string): string =>
    JSON.stringify(fingerprintOf(version, name)?.contract, (key, value) =>
      key === 'line' ? undefined : value,
    );
  return edits.some(
    ({ kind, name }) => kind === 'export' || promiseOf(before, name) !== promiseOf(after, name),
  );
}

function spokenName(symbol: string, declaration: Pick<Declaration, 'name' | 'path'>): string {
  if (symbol !== 'default') return symbol;
  if (!standsForExport(declaration.name)) return declaration.name;
  const stem = stemOf(declaration.path);
  return stem === 'index' ? (declaration.path.split('/').at(-2) ?? stem) : stem;
}

function lostName(
  symbol: string,
  before: Version,
  after: Version,
  sides: Sides,
  successors: Successors,
): Suspect {
  const offered = { path: before.path, symbol };
  const old = sides.before.exported(offered);
  const isOwn = old?.path === before.path;
  // Where every import is also an export, dropping one is no news unless someone relied on it.
  const { packageFile } = languageOf(before.path)?.importsAreExports ?? {};
  const isIncidental =
    packageFile !== undefined && !isOwn && (nameOf(before.path) !== packageFile || !old);
  const name = spokenName(symbol, old ?? { name: symbol, path: before.path });
  const suspect = { offered, isCertain: !isIncidental, isInternal: old?.isInternal === true };
  const row = { path: after.path, symbol, name, ...(old && { before: old.text }) };

  const successor = isOwn ? successors.get(symbol) : undefined;
  if (!successor) return { ...suspect, row: { ...row, change: 'removed' } };
  const { added, now } = successor;
  const line = now.ranges[0]?.[0] ?? 1;
  return { ...suspect, row: { ...row, change: 'renamed', line, detail: added, after: now.text } };
}
