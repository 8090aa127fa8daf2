import { firstOf } from '../../base/collections.ts';
import { extensionOf, folderOf, joinPath, nameOf } from '../../base/paths.ts';
import type { Finder, Reference } from './format.ts';
import { locateStylesheet } from './locate-stylesheet.ts';
import { searchPath } from './search-path.ts';

const REMOTE = /^([a-z][\w+.-]*:|\/\/)/i;
const TEMPLATE_FOLDER =
  /(^|\/)_?(templates?|views?|includes|layouts|partials|snippets|sections|jinja2|themes?)(\/|$)/i;
const STATIC_FOLDER = /(^|\/)(static|public|assets|web|www)$/;
/** What Create React App and a bundler's HTML plugin put before a path from the web root. */
const WEB_ROOT = /^(%\w+%|<%=\s*\w+\s*%>)\/?/;

type Locate = (from: string, target: string, finder: Finder) => string[];

const listOf = (file: string | undefined): string[] => (file === undefined ? [] : [file]);

const locateUrl: Locate = (from, written, finder) => {
  const target = decoded(written.replace(WEB_ROOT, '/').replace(/(?!^)[?#].*/s, ''));
  if (REMOTE.test(target) || extensionOf(target) === '') return [];
  // A leading slash starts at the folder that is served, which often holds the page.
  const beside = finder.tree.find(joinPath(folderOf(from), target));
  // To webpack, `~a` and `~@/a` are a package and an alias.
  const file =
    beside ?? finder.asImport(from, target) ?? finder.asImport(from, target.replace(/^~/, ''));
  if (file !== undefined || !target.startsWith('/')) return listOf(file);
  return searchPath(from, [target], STATIC_FOLDER, finder);
};

const locateSchema: Locate = (from, target, finder) => {
  const beside = REMOTE.test(target)
    ? undefined
    : finder.tree.find(joinPath(folderOf(from), decoded(target)));
  return beside === undefined ? finder.withId(target) : [beside];
};

const locateTemplate: Locate = (from, written, finder) => {
  // Twig's `@Name/` stands for a folder that is set elsewhere.
  const target = written.replace(/^@!?\w+\//, '');
  // Without an extension, it has that of the file that includes it, as `.html.erb` or `.erb`.
  const whole = nameOf(from).replace(/^[^.]*/, '');
  const endings = new Set([
    '',
    whole,
    extensionOf(from),
    ...(whole.endsWith('.erb') ? ['.html.erb'] : []),
  ]);
  const spellings = [...endings].map((ending) => target + ending);
  if (!target.startsWith('.')) return searchPath(from, spellings, TEMPLATE_FOLDER, finder);
  return listOf(firstOf(spellings, (path) => finder.tree.find(joinPath(folderOf(from), path))));
};

const LOCATORS: Record<Reference['how'], Locate> = {
  url: locateUrl,
  module: (from, target, finder) => listOf(finder.asImport(from, target)),
  stylesheet: locateStylesheet,
  template: locateTemplate,
  static: (from, target, finder) => searchPath(from, [target], STATIC_FOLDER, finder),
  schema: locateSchema,
  'schema-id': () => [],
  // The compiler's command line may make any folder a root.
  proto: (from, target, finder) => searchPath(from, [target], /(?:)/, finder),
};

/** The files of the repository that a reference in `from` may mean. */
export function locate(
  from: string,
  how: Reference['how'],
  target: string,
  finder: Finder,
): string[] {
  return target === '' ? [] : LOCATORS[how](from, target, finder).filter((file) => file !== from);
}

function decoded(address: string): string {
  try {
    return decodeURI(address);
  } catch {
    return address;
  }
}
