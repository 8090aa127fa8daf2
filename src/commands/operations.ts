import { z } from 'zod';
import { ToolkitError } from '../base/errors.ts';
import { loadOutlines, outlineWarnings } from '../code/outlines.ts';
import { readLines, splitLines, textIn } from '../code/texts.ts';
import { collectBlobs } from '../git/objects.ts';
import { languageNameOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import {
  filesUnder,
  grep,
  listFiles,
  notServed,
  passage,
  servedFile,
} from '../query/file-reading.ts';
import { answer, type Options } from './answer.ts';

const MOST_LINES = 400;
const MOST_HITS = 200;

/** Lines of a file that an answer shows. */
export interface Read {
  path: string;
  start_line: number;
  end_line: number;
}

interface Outcome {
  result: { truncated: boolean } & Record<string, unknown>;
  reads?: Read[];
}

/** `room` is the most lines that the answer may show. */
type Operation = (project: Project, args: unknown, room: number) => Promise<Outcome>;

function operation<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (project: Project, args: z.infer<z.ZodObject<Shape>>, room: number) => Promise<Outcome>,
): Operation {
  const schema = z.strictObject(shape);
  return (project, args, room) => {
    const { data, error } = schema.safeParse(args);
    if (data) return run(project, data, room);
    const [issue] = error?.issues ?? [];
    throw new ToolkitError(
      `Wrong ${['args', ...(issue?.path ?? [])].join('.')}: ${issue?.message}.`,
      `It takes ${Object.keys(shape).join(', ')}.`,
    );
  };
}

const text = z.string().min(1);
const texts = z.union([text.transform((one) => [one]), z.array(text)]).optional();
const positive = z.int().min(1);
const whole = z.int().min(0);

function span(path: string, start: number, end: number): Read[] {
  return end >= start ? [{ path, start_line: start, end_line: end }] : [];
}

const OPERATIONS: Record<string, Operation> = {
  list_files: operation(
    {
      glob: text.optional(),
      regex: text.optional(),
      max: positive.default(MOST_HITS),
      include_hidden: z.boolean().optional(),
      exclude_dirs: texts,
      exclude_globs: texts,
    },
    async (project, args) => {
      const all = await listFiles(project, args);
      const files = all.slice(0, Math.min(args.max, MOST_LINES));
      return { result: { files, total: all.length, truncated: files.length < all.length } };
    },
  ),

  peek: operation(
    { path: text, head_lines: whole.default(40), tail_lines: whole.default(10) },
    async (project, args, room) => {
      const path = await servedFile(project, args.path);
      const lines = await readLines(project, path);
      const headEnd = Math.min(args.head_lines, room, lines.length);
      const tailStart =
        lines.length + 1 - Math.min(args.tail_lines, room - headEnd, lines.length - headEnd);
      const head = passage(lines, 1, headEnd);
      const tail = passage(lines, tailStart, lines.length);
      const truncated =
        head.isCut ||
        tail.isCut ||
        Math.min(args.head_lines + args.tail_lines, lines.length) > room;
      return {
        result: {
          path,
          total_lines: lines.length,
          head: head.lines,
          tail: tail.lines,
          tail_start_line: tailStart,
          truncated,
        },
        reads: [...span(path, 1, headEnd), ...span(path, tailStart, lines.length)],
      };
    },
  ),

  read_file: operation(
    {
      path: text,
      start_line: positive.default(1),
      end_line: positive.optional(),
      max_lines: positive.default(MOST_LINES),
    },
    async (project, { start_line, end_line = Infinity, ...args }, room) => {
      const path = await servedFile(project, args.path);
      const all = await readLines(project, path);
      if (start_line > end_line || start_line > Math.max(1, all.length)) {
        throw new ToolkitError(
          `start_line ${start_line} is past the end of the range.`,
          `${path} has ${all.length} lines.`,
        );
      }
      const wanted = Math.min(end_line, all.length);
      const last = Math.min(wanted, start_line - 1 + Math.min(args.max_lines, room));
      const { lines, isCut } = passage(all, start_line, last);
      return {
        result: {
          path,
          start_line,
          end_line: last,
          total_lines: all.length,
          text: lines.join('\n'),
          truncated: isCut || last < wanted,
        },
        reads: span(path, start_line, last),
      };
    },
  ),

  grep: operation(
    {
      pattern: text,
      literal: z.boolean().optional(),
      paths: texts,
      exclude_globs: texts,
      include_hidden: z.boolean().optional(),
      max_files: positive.optional(),
      max_hits: positive.default(MOST_HITS),
      context: whole.default(0),
    },
    async (project, args, room) => {
      const context = Math.min(args.context, Math.floor((room - 1) / 2));
      const most = Math.min(args.max_hits, MOST_HITS, Math.floor(room / (2 * context + 1)));
      const all = await grep(project, args, most + 1);
      const files = [...new Set(all.map(({ path }) => path))].slice(0, args.max_files);
      const found = all.filter(({ path }) => files.includes(path));
      let truncated = all.length > Math.min(most, found.length) || context < args.context;
      const reads: Read[] = [];
      const hits = found.slice(0, most).map(({ path, line, lines }) => {
        const first = Math.max(1, line - context);
        const { lines: shown, isCut } = passage(lines, first, line + context);
        truncated ||= isCut;
        reads.push(...span(path, first, first + shown.length - 1));
        const at = line - first;
        return {
          path,
          line,
          text: shown[at],
          ...(context > 0 && { before: shown.slice(0, at), after: shown.slice(at + 1) }),
        };
      });
      return { result: { hits, truncated }, reads };
    },
  ),

  extract_symbols: operation(
    { path: text, max_symbols: positive.default(MOST_HITS) },
    async (project, args, room) => {
      const path = await servedFile(project, args.path);
      const all = (await loadOutlines(project, [path])).get(path);
      const symbols = (all ?? []).slice(0, Math.min(args.max_symbols, MOST_HITS, room));
      const warnings = all
        ? await outlineWarnings(project, [path])
        : [{ path, message: 'no grammar reads this kind of file' }];
      return {
        result: {
          path,
          symbols,
          total: all?.length ?? 0,
          truncated: symbols.length < (all?.length ?? 0),
          warnings,
        },
        reads: symbols.flatMap(({ line }) => span(path, line, line)),
      };
    },
  ),

  stat: operation({ path: text.optional(), paths: texts }, async (project, args) => {
    const all = [...new Set([args.path ?? [], args.paths ?? []].flat())].sort();
    if (all.length === 0) throw new ToolkitError('No path is named.', 'Give path or paths.');
    const entries = [];
    for (const written of all.slice(0, MOST_HITS)) entries.push(await statOf(project, written));
    if (args.paths === undefined && !entries[0]?.exists) throw notServed(args.path ?? '');
    return { result: { entries, truncated: all.length > MOST_HITS } };
  }),
};

async function statOf(
  project: Project,
  written: string,
): Promise<{ path: string; exists: boolean } & Record<string, unknown>> {
  const { path, files } = await filesUnder(project, written);
  if (files.length === 0) return { path: written, exists: false };
  if (files[0] !== path)
    return { path: path || '.', exists: true, type: 'directory', files: files.length };
  const id = project.snapshot.entries.get(path)?.id ?? '';
  const content = (await collectBlobs(project.snapshot, [id])).get(id);
  const decoded = content && textIn(content);
  const lines = decoded === undefined ? null : splitLines(decoded).length;
  return {
    path,
    exists: true,
    type: 'file',
    size: content?.length ?? null,
    lines,
    language: languageNameOf(path) ?? null,
  };
}

export interface Performed {
  result: Record<string, unknown>;
  /** `blob` names the very content that was read, committed or not. */
  reads: (Read & { commit: string | null; blob: string | undefined })[];
}

/** Runs one read-only operation on the tree as it is now. */
export async function perform(
  options: Options,
  name: string,
  args: unknown,
  room: number,
): Promise<Performed> {
  const run = Object.hasOwn(OPERATIONS, name) ? OPERATIONS[name] : undefined;
  if (!run)
    throw new ToolkitError(
      `There is no operation "${name}".`,
      `Choose from ${Object.keys(OPERATIONS).join(', ')}.`,
    );
  const { commit, result, reads } = await answer(options, async (project) => {
    const { result, reads = [] } = await run(project, args, Math.min(room, MOST_LINES));
    return {
      result,
      reads: reads.map((read) => ({ ...read, blob: project.snapshot.entries.get(read.path)?.id })),
      warnings: [],
    };
  });
  return { result: { ...result, commit }, reads: reads.map((read) => ({ ...read, commit })) };
}
