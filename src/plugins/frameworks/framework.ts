import type { Call, Calls } from '../languages/calls.ts';
import type { ExportFact } from '../languages/facts.ts';
import type { Language } from '../languages/language.ts';
import type { Tree } from '../languages/resolver.ts';
import type { Places } from './shared/places.ts';

/** A row of the table, which every run loads. */
export interface Framework {
  title: string;
  /**
   * The dependencies for which a project is said to be built with it. With none, it is known only
   * by its code.
   */
  enablers: string[];
  /** It is set up in `NAME.config.js` or the like. */
  configName?: string;
  /** The specifiers of the modules that it makes up, and that no repository holds. */
  virtualModules?: RegExp[];
  /** Its bundler takes `a.ios.js` or the like for `./a`. */
  platformSuffixes?: string[];
  /** Matches the files that it loads by itself, before any other of the application's. */
  loadsFirst?: RegExp;
  places?: Places;
  load?(): Promise<FrameworkCode>;
}

/** What a framework can find out. Every part is optional. */
export interface FrameworkCode {
  /** The language of the files that `routes`, `starts` and `startsByText` are shown. */
  language?: Language;
  /** A file is parsed only if its text matches `hint`. */
  routes?: { hint: RegExp; declaredBy(call: Call, file: ParsedFile): RouteFact[] };
  starts?: { hint: RegExp; calls: StartingCall[] };
  /** Declarations that make their file an entry point. */
  startsByText?: { kind: string; pattern: RegExp }[];
  /**
   * Asked only where the file's package depends on the framework. `path` starts at that package.
   */
  routesByPlace?(path: string, exports: readonly ExportFact[]): RouteFact[];
  /** From each prefix to a folder, for a package that has the framework's config. */
  aliases?(packageFolder: string, tree: Tree): Record<string, string>;
}

export interface ParsedFile extends Calls {
  text: string;
}

export interface RouteFact {
  /** `ALL` where the handler decides. */
  method: string;
  /** With the prefix that its own file gives it, but not one from where it is mounted. */
  route: string;
  line: number;
}

/** A call that makes its file an entry point. */
export interface StartingCall {
  kind: 'server' | 'browser' | 'worker' | 'scheduled job';
  callee: string | RegExp;
  /**
   * Set if it counts inside a function too. Elsewhere such a call is a library's offer, not a
   * start.
   */
  anywhere?: true;
}
