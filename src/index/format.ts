import { compareText } from '../base/collections.ts';

export const FORMAT_VERSION = 1;
export const SECTIONS = ['packages', 'directories', 'files'] as const;

export type Section = (typeof SECTIONS)[number];
export type Block = Record<string, string | null | string[]>;

/**
 * Laid out for git's line merge. Every name has a line of its own, and every block ends in a list whose closing
 * bracket never changes, so an edit to one block never touches a line next to another block's edit.
 */
export function serializeIndex(pin: unknown, structure: Record<Section, Record<string, Block>>): string {
  const sections = SECTIONS.map((section) => {
    const blocks = Object.entries(structure[section])
      .sort(([a], [b]) => compareText(a, b))
      .map(
        ([key, block]) =>
          `      ${JSON.stringify(key)}: {\n${Object.entries(block).map(serializeField).join(',\n')}\n      }`,
      );
    return `    "${section}": {\n${lines(blocks)}    }`;
  });
  const pinText = JSON.stringify(pin, null, 2).replaceAll('\n', '\n  ');
  return `{\n  "formatVersion": ${FORMAT_VERSION},\n  "pin": ${pinText},\n  "structure": {\n${lines(sections)}  }\n}\n`;
}

function serializeField([name, value]: [string, Block[string]]): string {
  if (!Array.isArray(value)) return `        "${name}": ${JSON.stringify(value)}`;
  return `        "${name}": [\n${lines(value.map((item) => `          ${JSON.stringify(item)}`))}        ]`;
}

function lines(items: string[]): string {
  return items.length === 0 ? '' : `${items.join(',\n')}\n`;
}
