import type { Callable, Value } from '../constants/value.ts';
import type { ExportFact } from '../languages/facts.ts';
import type { Language } from '../languages/language.ts';
import type { Tree } from '../languages/resolver.ts';
import type { Application } from './shared/application.ts';
import type { Found, PlacedRoute } from './shared/found.ts';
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
  /** Matches the files of its own that are no code, such as schemas. */
  files?: RegExp;
  /** Set where an application of it has routes, so that finding none is a blind spot. */
  hasRoutes?: true;
  /** Set where it declares routes or models that are not read, so that the map can say so. */
  isUnmapped?: true;
  load?(): Promise<FrameworkCode>;
}

/** What a framework can find out. Every part is optional. */
export interface FrameworkCode {
  /** The language of the files that `wiring`, `starts` and `startsByText` are shown. */
  language?: Language;
  wiring?: Wiring;
  /** For the files that its row names. */
  readFile?(path: string, text: string): Partial<Found> | Promise<Partial<Found>>;
  /** A file is parsed only if its text matches `hint`. */
  starts?: { hint: RegExp; calls: StartingCall[] };
  /** Declarations that make their file an entry point. */
  startsByText?: { kind: string; pattern: RegExp }[];
  /**
   * Asked only where the file's package depends on the framework. `path` starts at that package.
   */
  routesByPlace?(path: string, exports: readonly ExportFact[]): PlacedRoute[];
  /** Gives what its config puts before every such route. */
  prefixIn?(config: Value): Value;
  /** The files that run before every such route. */
  middleware?: RegExp;
  /** From each prefix to a folder, for a package that has the framework's config. */
  aliases?(packageFolder: string, tree: Tree): Record<string, string>;
}

/** How to follow the code in which an application sets the framework up. */
export interface Wiring {
  /** Matches the text of a file that shows the framework to be in use. */
  signs: RegExp;
  /** Once it is, the files with such a text or such a path are followed too. */
  hint?: RegExp;
  places?: RegExp;
  /**
   * Within those, a function that nothing calls is run if its text matches this or one of the two.
   */
  calls?: RegExp;
  /** Set where the importers of those files may hand a router on. */
  followsImporters?: true;
  /** The files that the framework runs by itself, and that must not be started before. */
  includes?: RegExp;
  /** The files whose text it reads from `Application.textOf`. */
  settings?: RegExp;
  watch(application: Application): Watcher;
}

/** Each pattern is for an origin, such as `express.Router`. */
export interface Watcher {
  /** Stand-ins for the framework's functions and classes. */
  functions?: [origin: RegExp, standIn: Callable][];
  constants?: [origin: RegExp, find: (origin: string) => Value][];
  /** Stand-ins for a value of which only the type is known. */
  types?: [origin: RegExp, make: () => Value][];
  /** Does what the framework would do by itself, once the application's own code has run. */
  finish?(): void;
  /** All but the routes of routers, which are collected for it. */
  found?(): Partial<Found>;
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
