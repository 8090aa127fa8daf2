import type { Config } from './config.ts';
import type { ModuleRules, Suite } from './settings.ts';

export interface Said {
  rules?: ModuleRules[];
  suites?: Suite[];
}

export interface ToolCode {
  read(config: Config): Said;
  /** The keys, with dots between their levels, that can change no test's result. */
  inertKeys?: string[];
  /** The keys that hold aliases. */
  aliasKeys?: string[];
}

/** A bundler or a test runner, as far as its settings go. A row of a table that every run loads. */
export interface Tool {
  title: string;
  /** Matches the name of its config. */
  config?: RegExp;
  /** The field of package.json that can hold its config instead. */
  manifestField?: string;
  /** How a script of package.json starts it: a program, and a word that must follow. */
  commands?: string[];
  /** The options of its command that name a config. */
  configOptions?: string[];
  load?(): Promise<ToolCode>;
}

/** Matches `jest.config.js`, `jest.e2e.config.ts`, `karma.conf.js` and the like. */
export function configOf(tool: string): RegExp {
  const moreWords = String.raw`([.-][\w.-]+)?`;
  const kinds = 'conf|config|workspace|projects';
  return new RegExp(String.raw`^${tool}${moreWords}\.(${kinds})${moreWords}\.\w+$`);
}
