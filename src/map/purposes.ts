import { childOf, joinPath, nameOf } from '../base/paths.ts';
import { readTexts } from '../code/texts.ts';
import { LANGUAGES, languageOf } from '../plugins/languages/all.ts';
import { summaryOf } from '../plugins/languages/outline.ts';
import type { Project } from '../project/project.ts';
import { loadUnits } from './units.ts';

export interface Purpose {
  text: string;
  /** The file that says so. Absent for the config. */
  source?: { path: string; line: number };
}

/** A notice, a fragment, or a remark on the imports of the file that it stands in. */
const SAYS_NOTHING =
  /copyright|licen[sc]e|^\S+( \S+)?$|^(re-?export|import|bring)\b|\bnamespace\b|^make .*available/i;
const READMES = ['README.md', 'readme.md', 'README.rst'];
const DESCRIBERS = [
  ...READMES,
  ...LANGUAGES.flatMap(({ folderComment }) => folderComment?.files ?? []),
];

function fromComment(path: string, text: string): { summary?: string; line: number } {
  const comment = languageOf(path)?.folderComment?.pattern.exec(text)?.[0].trimStart();
  const withoutTag = comment?.replace(/@(file|fileoverview|packageDocumentation)\b|@module.*/, '');
  return { ...summaryOf(withoutTag), line: 1 };
}

/**
 * The paragraph under the title, if it is prose. One under a later heading is about something else.
 */
function fromReadme(text: string): { summary?: string; line: number } {
  const lines = text
    .replace(/^---\r?\n[\s\S]*?\n---|<!--[\s\S]*?-->/g, (part) => part.replace(/[^\n]/g, ''))
    .split(/\r?\n/);
  const first = lines.findIndex(
    (line, at) =>
      /^#{2,}\s|^```/.test(line) ||
      (/^(> |\*\*|_)?[\p{L}`]/u.test(line) && !/^[=-]{3,}/.test(lines[at + 1] ?? '')),
  );
  const paragraph =
    lines
      .slice(first)
      .join('\n')
      .split(/\n\s*\n/)[0] ?? '';
  const prose = paragraph
    .replace(/\[([^\]]*)\](\([^)]*\)|\[[^\]]*\])/g, '$1')
    .replace(/<\/?[a-zA-Z][^<>]*>|^> |[*`]/gm, '')
    .replace(/&(nbsp|amp|[mn]dash|quot);/g, (_, name) => (name === 'amp' ? '&' : ' '));
  if (first === -1 || /^(#|```)/.test(paragraph)) return { line: 1 };
  // A longer paragraph often starts with background, so only a sentence about "this" thing counts
  // there.
  const sentences = prose.trim().split(/(?<=[a-z)]{2}[.!?])\s+(?=[A-Z])/);
  const sentence =
    sentences.length === 1
      ? sentences[0]
      : sentences.find((each) => /^(This|An?) |^\S+ is an? /.test(each));
  const isPurpose =
    sentence &&
    sentence.split(' ').length > 3 &&
    !/:$|^(see|please|note|check out|this (readme|page|document|file|guide))\b/i.test(sentence);
  return { ...(isPurpose && summaryOf(sentence)), line: first + 1 };
}

/**
 * From the config, a manifest, a README or a module's own comment. A folder that nothing describes
 * gets none.
 */
export async function findPurposes(
  project: Project,
  folders: readonly string[],
): Promise<Map<string, Purpose>> {
  const { units } = await loadUnits(project);
  const texts = await readTexts(
    project,
    folders.flatMap((folder) => DESCRIBERS.map((name) => childOf(folder, name))),
  );
  const configured = new Map(
    Object.entries(project.config.index.purposes).map(([folder, text]) => [
      joinPath('', folder.replaceAll('\\', '/')),
      text,
    ]),
  );
  const purposeOf = (folder: string): Purpose | undefined => {
    const own = configured.get(folder);
    if (own) return { text: own };
    const unit = units.find(
      (item) => item.folder === folder && item.description?.trim().includes(' '),
    );
    if (unit?.description)
      return {
        text: unit.description.replace(/\s+/g, ' ').trim(),
        source: { path: unit.manifest, line: unit.lineOf('description') },
      };
    for (const path of DESCRIBERS.map((name) => childOf(folder, name))) {
      const text = texts.get(path) ?? '';
      const { summary, line } = READMES.includes(nameOf(path))
        ? fromReadme(text)
        : fromComment(path, text);
      if (summary && !SAYS_NOTHING.test(summary)) return { text: summary, source: { path, line } };
    }
    return undefined;
  };
  return new Map(
    folders.flatMap((folder) =>
      [purposeOf(folder) ?? []].flat().map((purpose) => [folder, purpose]),
    ),
  );
}
