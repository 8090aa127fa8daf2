import type { DeclaredShape } from './shapes.ts';

/**
 * A reference to a top-level name of the same file, or with `specifier` to an export of another.
 */
export interface Use {
  /** `*` is a whole module, and '' is a module loaded for its effects. */
  name: string;
  specifier?: string;
  /**
   * The property taken from it, which narrows the use where the name turns out to be a module or a
   * plain object.
   */
  member?: string;
  /** The property that holds this use, in a declaration that is a plain object. */
  within?: string;
  /** The method that holds this use, in a class, where that runs only if code names it. */
  inMethod?: string;
  line: number;
  /** The lines of the same use further down in the declaration. */
  again?: number[];
  /** Erased at compile time. */
  asType?: true;
  /** Inside a function, where it cannot change the type of the declaration. */
  inBody?: true;
  /** What happens to it as the file loads. Absent where it is used later. */
  onLoad?: 'called' | 'read';
}

/** A name that is taken from some object, as in `oven.heat`. */
export interface Access {
  /** With `*` at its end where only the start of a computed name is known. */
  name: string;
  line: number;
  /** As for a use. */
  inMethod?: string;
  /** Taken from `this` or `self`. */
  isOwn?: true;
}

export interface ClassFacts {
  /** The members that run only where code names them, unless a base calls them. */
  methods: string[];
  members: string[];
  /** What it extends or implements. */
  bases: Use[];
  /** Set where any member may run without being named, as through a base that is unknown. */
  isOpen?: true;
  /** Set where a decorator hands it to a framework. */
  isManaged?: true;
}

/** The specifier under which a test uses the fixtures of its set-up files. */
export const FIXTURES = '(fixtures)';

/** The name of the one declaration that stands for all statements that run when a module loads. */
export const EFFECTS = '(top level)';

/**
 * Everything under one top-level name: overloads, merged declarations, and assignments to its
 * properties.
 */
export interface Declaration {
  name: string;
  /** The first and last line of each part. */
  ranges: [number, number][];
  uses: Use[];
  accesses?: Access[];
  ofClass?: ClassFacts;
  /** Set where a decorator gets it, and may keep it to run it later. */
  isHandedOver?: true;
  /** Set where it can be used before its line has run. */
  isHoisted?: true;
  /** Set where it is a value that is written out and holds no function, such as a table. */
  isData?: true;
}

export interface Exported {
  /** `*` for `export * from`. */
  name: string;
  target: Use;
}

/** Who uses what within one blob. */
export interface FileSymbols {
  declarations: Declaration[];
  exports: Exported[];
  /**
   * Set when the default export is the module itself, as with `module.exports = f`, so any name may
   * be a part of it.
   */
  exportsOneValue?: true;
  isCommonJs?: true;
  /** Set when it may have exports that are not listed. */
  mayExportMore?: true;
  /** Set where it offers tests what they ask for by name. */
  hasFixtures?: true;
}

/** Hashes of a declaration's syntax tree, which comments and formatting do not touch. */
export interface Fingerprint {
  /** What is left after compiling. */
  runtime: string;
  whole: string;
  /** Without function bodies: what users are compiled against. */
  surface: string;
  /** How it may be called, read or built. */
  contract: DeclaredShape;
  /** Set for an object whose members are independent of one another. */
  isPlainObject?: true;
  /** For a class, an interface or a plain object: each member, and under '' all the rest. */
  members?: Record<string, MemberFingerprint>;
}

export interface MemberFingerprint {
  runtime: string;
  whole: string;
  line: number;
}

/**
 * Each distinct use once, and none of the declaration by itself, unless one property of it uses
 * another.
 */
export function mergeUses(declaration: Declaration): Declaration {
  const merged = new Map<string, Use>();
  for (const use of declaration.uses) {
    const { name, specifier, member, within, inMethod, asType, inBody, onLoad, line } = use;
    if (specifier === undefined && name === declaration.name && within === undefined) continue;
    const key = [name, specifier, member, within, inMethod, asType, inBody, onLoad].join('\0');
    const first = merged.get(key);
    if (!first) merged.set(key, { ...use });
    else if ((first.again?.at(-1) ?? first.line) !== line) {
      first.again ??= [];
      first.again.push(line);
    }
  }
  const accesses = new Map(
    declaration.accesses
      ?.toReversed()
      .map((access) => [[access.name, access.inMethod, access.isOwn].join(), access]),
  );
  return { ...declaration, uses: [...merged.values()], accesses: [...accesses.values()] };
}

/** Marks those that lie within the lines of a method. */
export function inMethods<Item extends { line: number }>(
  items: readonly Item[],
  methods: readonly { name: string; first: number; last: number }[],
): Item[] {
  return items.map((item) => {
    const method = methods.find(({ first, last }) => first <= item.line && item.line <= last);
    return method ? { ...item, inMethod: method.name } : item;
  });
}

/** Python: the module that `from specifier import name` means, where the name is one. */
export function submodule(specifier: string, name: string): string {
  return specifier.endsWith('.') ? specifier + name : `${specifier}.${name}`;
}

/** Python: the specifier of the edges to the packages that load before a module does. */
export function parentPackages(specifier: string): string {
  return `(packages of ${specifier})`;
}

export function isParentPackages(specifier: string | undefined): boolean {
  return specifier?.startsWith('(packages of ') ?? false;
}
