import type { Change } from '../../change/change.ts';
import { type FileEdits, fingerprintOf, type Version } from '../../change/edits.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { readTexts, splitLines } from '../../code/texts.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Reach } from '../reach.ts';
import { loadersOf } from './loaders.ts';
import { firstOfEach, type SelectedTest } from './select.ts';

/** Each gives the dotted name whose text is taken. */
const READS = [
  /\b([\w.]+)\.(?:__doc__|__code__|toString\(\))/g,
  /\b(?:getdoc|getsource|getsourcelines|render_doc|String|toString\.call)\(([\w.]+)\)/g,
];
const RUNS_EXAMPLES = /\bdoctest\.(testmod|DocTestSuite|DocTestFinder)\(/;
const OWN_DOCSTRING = /(?<![\w.])__doc__\b/;
const MODULE_DOCSTRING = /^(?:#.*\n|\s)*[ru]?("""|''')[\s\S]*?\1/;

/**
 * Adds the tests that take the text or the docstring of an edited function. Neither its syntax tree
 * nor a recording shows that, since a comment is enough and the function need not run.
 */
export async function withTextReaders(
  change: Change,
  reach: Reach,
  selected: readonly SelectedTest[],
): Promise<SelectedTest[]> {
  const readers = await findTextReaders(change, reach);
  if (readers.length === 0) return [...selected];
  const { files, setUp } = await loadTests(change.head);
  const distance = (selected.at(-1)?.distance ?? 0) + 1;
  const tests = [...loadersOf(reach, readers)].flatMap((path) => [
    path,
    ...(setUp.get(path) ?? []),
  ]);
  return firstOfEach(files, [
    ...selected,
    ...tests.sort().map((path): SelectedTest => ({ path, distance, reason: 'uses' })),
  ]);
}

async function findTextReaders(change: Change, { files, incoming }: Reach): Promise<string[]> {
  const edited = files.filter(({ before, after }) => before && after);
  const near = (path: string): string[] => [
    path,
    ...incoming.edgesInto(path).map(({ from }) => from),
  ];
  const paths = edited.map(({ path }) => path);
  const [oldTexts, texts] = await Promise.all([
    change.base().then((base) =>
      readTexts(
        base,
        edited.map(({ path, oldPath }) => oldPath ?? path),
      ),
    ),
    readTexts(
      change.head,
      new Set([...paths.flatMap(near), ...[...incoming.reachOf(paths)].filter(isTestCode)]),
    ),
  ]);
  const reads = [...texts].flatMap(([path, text]) =>
    READS.flatMap((pattern) => [...text.matchAll(pattern)]).map(([, name = '']) => ({
      path,
      parts: name.split('.'),
    })),
  );
  return edited.flatMap((file) => {
    const [was = '', is = ''] = [oldTexts.get(file.oldPath ?? file.path), texts.get(file.path)];
    const names = rewrittenNames(file, was, is);
    const isDocstringNew = MODULE_DOCSTRING.exec(was)?.[0] !== MODULE_DOCSTRING.exec(is)?.[0];
    const takesText = ({ parts }: { parts: string[] }): boolean =>
      parts.slice(-2).some((part) => names.includes(part));
    return [
      ...reads.filter(takesText).map(({ path }) => path),
      ...near(file.path).filter(
        (path) => RUNS_EXAMPLES.test(texts.get(path) ?? '') && isTestCode(path),
      ),
      ...(isDocstringNew && OWN_DOCSTRING.test(is) ? [file.path] : []),
    ];
  });
}

/** The functions and classes whose lines differ in any way. */
function rewrittenNames({ before, after }: FileEdits, oldText: string, text: string): string[] {
  const [oldLines, lines] = [splitLines(oldText), splitLines(text)];
  const textOf = (version: Version | undefined, all: string[], name: string): string | undefined =>
    version?.symbols.declarations
      .find((item) => item.name === name)
      ?.ranges.flatMap(([first, last]) => all.slice(first - 1, last))
      .join('\n');
  return (after?.symbols.declarations ?? [])
    .filter(
      ({ name, ofClass }) =>
        ofClass || fingerprintOf(after, name)?.contract.shape.kind === 'function',
    )
    .map(({ name }) => name)
    .filter((name) => textOf(before, oldLines, name) !== textOf(after, lines, name));
}
