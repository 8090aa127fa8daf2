import { distinct } from '../../base/collections.ts';
import type { ImportFact } from './facts.ts';
import type { DeclaredName, NameFacts, Reference } from './name-facts.ts';
import type { LanguageResolver } from './resolver.ts';

/** What one parse gives, of a file that takes several. */
export interface Part {
  imports: ImportFact[];
  names: NameFacts;
  holdsTests: boolean;
}

export interface Declaration extends DeclaredName {
  path: string;
}

/** The files of one language in one snapshot. */
export interface Program {
  files: ReadonlyMap<string, NameFacts>;
  /** By full name. */
  declarations: ReadonlyMap<string, Declaration[]>;
  /** The text of the files that the language's `names.settings` matches. */
  settings: ReadonlyMap<string, string>;
  imports: LanguageResolver;
}

/** `from` may behave differently when `to` changes. */
export interface Tie {
  from: string;
  to: string;
  line: number;
  name: string;
  /** The default is `load`. A change goes no further than the `from` of a `type` tie. */
  kind?: 'load' | 'type';
}

export interface NameResolver {
  /** What a mention means. None for a name from outside the repository. */
  resolve(from: string, reference: Reference): Declaration[];
  /** The abstract types that a type implements, where its `bases` do not tell. */
  interfacesOf?(type: Declaration): Declaration[];
  /** Whether a mention of an abstract type may run any implementation. The default is yes. */
  dispatches?(from: string, type: Declaration): boolean;
  /**
   * Set where no container picks an implementation. Whatever runs one then names it, and is reached
   * without a tie.
   */
  isWiredByHand?: true;
  /** Those that only this language has. */
  ties?(): Tie[];
}

export type MakeNameResolver = (program: Program) => NameResolver;

export function noNames(): NameFacts {
  return { declares: [], uses: [], opens: [] };
}

export function firstReferences(references: readonly Reference[]): Reference[] {
  const first = new Map<string, Reference>();
  for (const reference of references) {
    const key = `${reference.scope} ${reference.name}`;
    if (!first.has(key)) first.set(key, reference);
  }
  return [...first.values()];
}

export function mergedNames(parts: readonly NameFacts[]): NameFacts {
  const requestLine = parts.find((part) => part.requestLine)?.requestLine;
  return {
    declares: distinct(parts.flatMap(({ declares }) => declares)),
    uses: firstReferences(parts.flatMap(({ uses }) => uses)),
    opens: distinct(parts.flatMap(({ opens }) => opens)),
    ...(requestLine && { requestLine }),
  };
}

/** Joins the parts of a full name, of which the global namespace is the empty one. */
export function qualified(separator: string, ...parts: string[]): string {
  return parts.filter((part) => part !== '').join(separator);
}
