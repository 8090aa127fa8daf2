import { groupBy } from '../base/collections.ts';
import type { Warning } from '../base/findings.ts';
import { code } from '../base/markdown.ts';
import { extensionOf } from '../base/paths.ts';
import { count, shortId, someOf } from '../base/wording.ts';

export type PackFormat = 'markdown' | 'xml' | 'json';

export interface PackedFile {
  path: string;
  /** Set when `content` holds signatures with their lines, not the code. */
  compressed?: true;
  content: string;
}

export interface Omission {
  path: string;
  reason: string;
}

export interface PackContents {
  commit: string | null;
  snapshot: string;
  files: PackedFile[];
  omitted: Omission[];
  warnings: Warning[];
}

interface Layout {
  file(file: PackedFile): string;
  /** `named` is how many of the files that are left out get named, for each reason. */
  document(contents: PackContents, named: number): string;
}

function omissions({ omitted }: PackContents): { reason: string; paths: string[] }[] {
  return [...groupBy(omitted, ({ reason }) => reason)].map(([reason, files]) => ({
    reason,
    paths: files.map(({ path }) => path),
  }));
}

function leftOut(contents: PackContents, named: number, quote: (path: string) => string): string[] {
  return omissions(contents).map(
    ({ reason, paths }) =>
      `${count(paths.length, 'file')} (${reason})${named > 0 ? `: ${someOf(paths.map(quote), named)}` : ''}`,
  );
}

const markdown: Layout = {
  file({ path, compressed, content }) {
    const longestRun = (content.match(/`{3,}/g) ?? []).reduce(
      (longest, run) => Math.max(longest, run.length),
      2,
    );
    const fence = '`'.repeat(longestRun + 1);
    const language = extensionOf(path).replace(/\W/g, '');
    return `## ${code(path)}${compressed ? ' (signatures)' : ''}\n\n${fence}${language}\n${content}\n${fence}\n\n`;
  },
  document(contents, named) {
    const { commit, snapshot, files } = contents;
    const title = `# ${count(files.length, 'file')} (${snapshot}${commit ? ` ${shortId(commit)}` : ''})\n\n`;
    const rows = leftOut(contents, named, code).map((row) => `- ${row}\n`);
    return `${title}${files.map(markdown.file).join('')}## Left out\n\n${rows.join('') || 'Nothing.\n'}`;
  },
};

/** XML has no way to write most control characters. */
const legal = (text: string): string => text.replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, '\ufffd');
const escaped = (text: string): string =>
  legal(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const xml: Layout = {
  file: ({ path, compressed, content }) =>
    `<file path="${escaped(path)}"${compressed ? ' compressed="true"' : ''}><![CDATA[\n${legal(content).replaceAll(']]>', ']]]]><![CDATA[>')}\n]]></file>\n`,
  document(contents, named) {
    const { commit, snapshot, files } = contents;
    const rows = leftOut(contents, named, escaped).map((row) => `<omitted>${row}</omitted>\n`);
    return `<pack snapshot="${snapshot}" commit="${commit ?? ''}">\n${files.map(xml.file).join('')}${rows.join('')}</pack>\n`;
  },
};

const json: Layout = {
  file: (file) => `${JSON.stringify(file)},`,
  document(contents, named) {
    const omitted = omissions(contents).map(({ reason, paths }) => ({
      reason,
      files: paths.length,
      paths: paths.slice(0, named),
    }));
    return `${JSON.stringify({ ...contents, omitted, warnings: contents.warnings.slice(0, named + 1) })}\n`;
  },
};

export const LAYOUTS: Record<PackFormat, Layout> = { markdown, xml, json };
