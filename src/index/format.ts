import { compareText, groupBy, recordOf } from '../base/collections.ts';
import { displayFolder, folderOf } from '../base/paths.ts';

export const FORMAT_VERSION = 1;
/**
 * Raised in each release that can make another block of the same file, so that an upgrade is not
 * taken for drift. The first reader wrote no such number.
 */
export const READER_VERSION = 2;
export const FIRST_READER_VERSION = 1;
export const SECTIONS = ['packages', 'directories', 'files'] as const;

export type Section = (typeof SECTIONS)[number];
export type Block = Record<string, string | null | string[]>;

export type Blocks<Item> = Record<Section, Record<string, Item>>;

class FileList extends Map<string, Block | string> {}

/**
 * Laid out for git's line merge, which conflicts where two edits touch. Every name has a line of
 * its own, every block ends in a closing bracket that never changes, and files sit inside their
 * directory's block, so that an edit at the end of one directory does not touch an edit at the
 * start of the next.
 */
export function serializeIndex(
  pin: unknown,
  {
    packages,
    directories,
    files,
  }: Omit<Blocks<Block>, 'files'> & { files: Record<string, Block | string> },
  readerVersion = READER_VERSION,
): string {
  const filesIn = groupBy(sortedEntries(files), ([path]) => displayFolder(folderOf(path)));
  const nested = [...new Set([...Object.keys(directories), ...filesIn.keys()])]
    .sort()
    .map(
      (folder) =>
        [folder, { ...directories[folder], files: new FileList(filesIn.get(folder)) }] as const,
    );
  const structure = { packages: new Map(sortedEntries(packages)), directories: new Map(nested) };
  const pinText = JSON.stringify(pin, null, '\t').replaceAll('\n', '\n\t');
  const fields = [
    `"formatVersion": ${FORMAT_VERSION}`,
    ...(readerVersion === FIRST_READER_VERSION ? [] : [`"readerVersion": ${readerVersion}`]),
    `"pin": ${pinText}`,
    `"structure": ${spread(structure, '\t')}`,
  ];
  return `{\n\t${fields.join(',\n\t')}\n}\n`;
}

/** Of the text of an index, whatever else is wrong with it. */
export function readerVersionOf(json: string): number {
  return Number(/"readerVersion"\s*:\s*(\d+)/.exec(json)?.[1] ?? FIRST_READER_VERSION);
}

/** The block of one file, as `serializeIndex` writes it and also takes it. */
export function serializeFile(block: Block): string {
  return spread(block, '\t'.repeat(5));
}

/** One directory and its files, exactly as `serializeIndex` writes them. */
export function serializeDirectory(folder: string, own: Block, files: [string, Block][]): string {
  return `${JSON.stringify(folder)}: ${spread({ ...own, files: new FileList(files) }, '\t\t\t')}`;
}

/**
 * Finds by their indentation what may be such texts. It finds none in a file that a formatter has
 * changed.
 */
export function* directoryTexts(index: Buffer): Generator<{ start: number; end: number }> {
  const opening = Buffer.from('\n\t\t\t"');
  const closing = Buffer.from('\n\t\t\t}');
  for (let end = index.indexOf('\n\t\t"directories": {'); end !== -1; ) {
    const start = index.indexOf(opening, end);
    end = start === -1 ? -1 : index.indexOf(closing, start);
    if (end !== -1) yield { start: start + opening.length - 1, end: end + closing.length };
  }
}

/**
 * The blocks of a parsed index, by section. They are whatever the file holds, and are not
 * validated.
 */
export function blocksOf(index: unknown): Blocks<unknown> {
  const { packages, directories } = recordOf(recordOf(index).structure);
  const folders = Object.entries(recordOf(directories)).map(([folder, block]) => {
    const { files, ...own } = recordOf(block);
    return { folder, own, files: Object.entries(recordOf(files)) };
  });
  return {
    packages: recordOf(packages),
    directories: Object.fromEntries(folders.map(({ folder, own }) => [folder, own])),
    files: Object.fromEntries(folders.flatMap(({ files }) => files)),
  };
}

function sortedEntries<Item>(blocks: Record<string, Item>): [string, Item][] {
  return Object.entries(blocks).sort(([a], [b]) => compareText(a, b));
}

/**
 * Unlike `JSON.stringify`, it gives an empty list two lines, and keeps a name such as `404` in its
 * place in a Map.
 */
function spread(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}\t`;
  if (Array.isArray(value)) {
    return value.length === 0
      ? `[\n${indent}]`
      : `${JSON.stringify(value, null, inner).slice(0, -1)}${indent}]`;
  }
  const lines: string[] = [];
  if (value instanceof FileList) {
    for (const [path, block] of value)
      lines.push(
        `${inner}${JSON.stringify(path)}: ${typeof block === 'string' ? block : serializeFile(block)}`,
      );
  } else if (value instanceof Map)
    for (const [key, item] of value)
      lines.push(`${inner}${JSON.stringify(key)}: ${spread(item, inner)}`);
  else
    for (const key in value)
      lines.push(`${inner}"${key}": ${spread((value as Block)[key], inner)}`);
  return lines.length === 0 ? `{\n${indent}}` : `{\n${lines.join(',\n')}\n${indent}}`;
}
