import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { isRecord, recordOf } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { safeLocation } from '../index/disk.ts';
import { readJson, refusal, withJsonValue } from './json-file.ts';
import { hasMarkdownBlock, withMarkdownBlock } from './markdown-block.ts';
import { exists, type Plan, type Step, write } from './plan.ts';
import { assembleScript, placeOf, placesIn } from './scripts.ts';
import type { Site } from './site.ts';
import { template } from './templates.ts';

const INSTRUCTION_FILES = ['AGENTS.md', 'CLAUDE.md'];
const SETTINGS = '.claude/settings.json';
const SERVERS = '.mcp.json';
const SERVER_NAME = 'freshness-toolkit';
const SCRIPT = '.claude/hooks/toolkit.sh';
const EXPLORER = '.claude/agents/explore-with-index.md';

export function planAgents({ root, packageFolder }: Site, indexPage: string): Plan {
  const fill = (name: string): string => template(name, { INDEX: indexPage });
  const script = safeLocation(root, SCRIPT);
  const explorer = safeLocation(root, EXPLORER);
  const holdsBlock = (name: string): boolean => hasMarkdownBlock(readUserFile(root, name).text);
  const instructions =
    INSTRUCTION_FILES.find(holdsBlock) ?? INSTRUCTION_FILES.find((name) => exists(join(root, name))) ?? 'AGENTS.md';
  return {
    steps: [
      ...editUserFile(root, instructions, (text) => withMarkdownBlock(text, fill('agent-block.md'), instructions)),
      ...write(script, assembleScript('session-start', [...placesIn(script), placeOf(root, packageFolder)])),
      ...editUserFile(root, SETTINGS, withSessionHook),
      ...editUserFile(root, SERVERS, (text) => withServer(text, packageFolder)),
      // Once it is there it is the user's to tune.
      ...(exists(explorer) ? [] : write(explorer, Buffer.from(fill('explore-agent.md')))),
    ],
    notes: [],
  };
}

interface UserFile {
  file: string;
  text: string;
  encode(text: string): Buffer;
}

/** Follows a link within the repository, and keeps the file's encoding and byte-order mark. */
function readUserFile(root: string, path: string): UserFile {
  const named = join(root, path);
  const file = existsSync(named) ? realpathSync.native(named) : safeLocation(root, path);
  if (!file.startsWith(root + sep) || file.startsWith(join(root, '.git') + sep)) {
    throw new ToolkitError(
      `${path} is a link that leads out of the work tree.`,
      'Nothing was written. Make it a file of the repository.',
    );
  }
  const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  const mark = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.exec(bytes.toString('latin1', 0, 3))?.[0] ?? '';
  const encoding = mark.length === 2 ? 'utf16le' : 'latin1';
  const inOrder = (body: Buffer): Buffer => (mark === '\xfe\xff' ? Buffer.from(body).swap16() : body);
  return {
    file,
    text: inOrder(bytes.subarray(mark.length)).toString(encoding),
    encode: (text) => Buffer.concat([Buffer.from(mark, 'latin1'), inOrder(Buffer.from(text, encoding))]),
  };
}

function editUserFile(root: string, path: string, edit: (text: string) => string): Step[] {
  const { file, text, encode } = readUserFile(root, path);
  return write(file, encode(edit(text)));
}

function withSessionHook(text: string): string {
  const { hooks = {} } = readJson(SETTINGS, text);
  const { SessionStart: entries = [] } = recordOf(hooks);
  if (!isRecord(hooks) || !Array.isArray(entries)) throw refusal(`${SETTINGS} has no list at hooks.SessionStart`);
  if (JSON.stringify(entries).includes(SCRIPT)) return text;
  const entry = { hooks: [{ type: 'command', command: `sh "$CLAUDE_PROJECT_DIR/${SCRIPT}"`, timeout: 60 }] };
  return withJsonValue(text, ['hooks', 'SessionStart', entries.length], entry);
}

/** An entry that is there already is the user's to tune. */
function withServer(text: string, packageFolder: string): string {
  const { mcpServers = {} } = readJson(SERVERS, text);
  if (!isRecord(mcpServers)) throw refusal(`${SERVERS} has no object at mcpServers`);
  if (SERVER_NAME in mcpServers) return text;
  const args = ['--no', ...(packageFolder ? [`--prefix=${packageFolder}`] : []), '--', 'toolkit', 'serve', '--mcp'];
  return withJsonValue(text, ['mcpServers', SERVER_NAME], { command: 'npx', args });
}
