import { compareText, groupBy, once } from '../base/collections.ts';
import { nameOf } from '../base/paths.ts';
import { someOf } from '../base/wording.ts';
import { type FileEdits, fingerprintOf, type Version } from '../change/edits.ts';
import type { Links } from '../code/links.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Fingerprint } from '../plugins/languages/symbols.ts';
import type { Offers } from './seeds.ts';
import { spread, WHOLE_FILE } from './spread.ts';

/** A promise that a file made to its importers, and no longer keeps. */
export interface Contract {
  path: string;
  /** Absent for a whole file. */
  symbol?: string;
  change: 'removed' | 'renamed' | 'signature' | 'deleted' | 'moved';
  /** Where it is now. Absent for what is gone. */
  line?: number;
  /** The new name or path, or the members whose signature changed. */
  detail?: string;
  /** Those that the change does not touch, each at its first use. */
  users: { path: string; line: number }[];
}

/** Exports that went or changed shape, and files that went. */
export function findContracts(
  files: readonly FileEdits[],
  links: Links,
  offers: Offers,
  changed: ReadonlySet<string>,
): Contract[] {
  const usersOf = (path: string, name: string): Contract['users'] => {
    // The `type` wave takes every kind of use. It goes on through re-exports only.
    const steps = spread(
      links,
      [{ path, kind: 'export', name, wave: 'type', line: 1 }],
      ({ kind }) => kind === 'export',
    );
    const named = steps.filter(
      (step) =>
        !changed.has(step.path) &&
        step.previous &&
        (step.kind === 'declaration' || isWrittenOut(step.path, step.name, links)),
    );
    return [...groupBy(named, (step) => step.path)]
      .map(([user, own]) => ({ path: user, line: Math.min(...own.map(({ line }) => line)) }))
      .sort((a, b) => compareText(a.path, b.path));
  };
  const importersOf = (path: string): Contract['users'] =>
    links
      .importersOf(path)
      .filter(({ from }) => !changed.has(from))
      .map(({ from, line }) => ({ path: from, line }));

  return files.flatMap((file): Contract[] => {
    const { path, oldPath, status, before, after } = file;
    const gone = status === 'deleted' ? path : oldPath;
    const left = gone === undefined ? [] : importersOf(gone);
    const ofFile: Contract[] = [];
    if (status === 'deleted' && (left.length > 0 || before?.symbols.exports.length))
      ofFile.push({ path, change: 'deleted', users: left });
    if (oldPath !== undefined && left.length > 0)
      ofFile.push({ path: oldPath, change: 'moved', detail: path, users: left });
    if (!before || !after) return ofFile;
    return [
      ...ofFile,
      ...changedExports(before, after, offers).map((contract) => ({
        path,
        ...contract,
        users: usersOf(path, contract.symbol ?? WHOLE_FILE),
      })),
    ];
  });
}

/** As opposed to passed on by `export *`, which needs no edit. */
function isWrittenOut(path: string, name: string, links: Links): boolean {
  return (
    links.symbolsOf(path)?.exports.some((item) => item.name === name && item.target.name !== '*') ??
    false
  );
}

function changedExports(
  before: Version,
  after: Version,
  offers: Offers,
): Omit<Contract, 'path' | 'users'>[] {
  const was = offers.before(before.path);
  const is = offers.after(after.path);
  const mayHaveMore = is.isOpen || after.symbols.mayExportMore || after.symbols.exportsOneValue;
  const declarationOf = (
    version: Version,
    name: string,
  ): { fingerprint: Fingerprint | undefined; line: number } | undefined => {
    const { target } = version.symbols.exports.find((item) => item.name === name) ?? {};
    if (!target) return undefined;
    // `module.exports = { a }` and `export default a` stand for the declaration that they name.
    const own = version.symbols.declarations.find((item) => item.name === target.name);
    const [only, other] = own && /^(exports\.|default$)/.test(own.name) ? own.uses : [];
    const local = only && !other && !only.specifier && !only.inBody ? only.name : target.name;
    const line =
      version.symbols.declarations.find((item) => item.name === local)?.ranges[0]?.[0] ??
      target.line;
    return {
      fingerprint: target.specifier === undefined ? fingerprintOf(version, local) : undefined,
      line,
    };
  };
  // Where every import is also an export, dropping one is no news unless someone relied on it.
  const { packageFile } = languageOf(before.path)?.importsAreExports ?? {};
  const wasImported = (symbol: string): boolean =>
    packageFile !== undefined &&
    nameOf(before.path) !== packageFile &&
    !fingerprintOf(before, symbol);
  const added = once(() => [...is.names.keys()].filter((name) => !was.names.has(name)));

  return [...was.names.keys()].flatMap((symbol): Omit<Contract, 'path' | 'users'>[] => {
    const old = declarationOf(before, symbol)?.fingerprint;
    if (!is.names.has(symbol)) {
      if (mayHaveMore || wasImported(symbol)) return [];
      const [successor, rival] = added().filter(
        (name) => old && declarationOf(after, name)?.fingerprint?.whole === old.whole,
      );
      if (successor === undefined || rival) return [{ symbol, change: 'removed' }];
      return [
        {
          symbol,
          change: 'renamed',
          line: declarationOf(after, successor)?.line ?? 1,
          detail: successor,
        },
      ];
    }
    const { fingerprint: now, line = 1 } = declarationOf(after, symbol) ?? {};
    const parts =
      old && now
        ? Object.keys(old.contract).filter((part) => old.contract[part] !== now.contract[part])
        : [];
    const members = [...new Set(parts.map((part) => part.replace(/\(.*\)$/, '')))].filter(Boolean);
    return parts.length === 0
      ? []
      : [
          {
            symbol,
            change: 'signature',
            line,
            ...(members.length > 0 && { detail: someOf(members, 3) }),
          },
        ];
  });
}
