import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord, recordOf } from '../base/collections.ts';
import { PACKAGE_NAME } from '../base/own-files.ts';
import { template } from '../base/templates.ts';
import { safeLocation } from '../project/disk.ts';
import { readJson, refusal, withJsonValue } from './files/json.ts';
import { hasMarkdownBlock, withMarkdownBlock } from './files/markdown.ts';
import { editUserFile, readUserFile } from './files/user-file.ts';
import { assembleScript, placeOf, placesIn } from './hooks/scripts.ts';
import { exists, type Plan, write } from './plan.ts';
import type { Site } from './site.ts';

const FOR_ALL_AGENTS = 'AGENTS.md';
const FOR_CLAUDE = 'CLAUDE.md';
const SETTINGS = '.claude/settings.json';
const SERVERS = '.mcp.json';
const SCRIPT = '.claude/hooks/toolkit.sh';
const EXPLORER = '.claude/agents/explore-with-index.md';

/** The files that a formatter would lay out otherwise, where they are new. */
export const AGENT_FILES = [SETTINGS, SERVERS, EXPLORER];

/** `toolkit` is how this team starts the command. */
export function planAgents(
  { root, packageFolder }: Site,
  indexPage: string,
  toolkit: string,
): Plan {
  const fill = (name: string): string => template(name, { INDEX: indexPage, TOOLKIT: toolkit });
  const script = safeLocation(root, SCRIPT);
  const explorer = safeLocation(root, EXPLORER);
  return {
    steps: [
      ...instructionFiles(root).flatMap((name) =>
        editUserFile(root, name, (text) => withMarkdownBlock(text, fill('agent-block.md'), name)),
      ),
      ...write(
        script,
        assembleScript('session-start', [...placesIn(script), placeOf(root, packageFolder)]),
      ),
      ...editUserFile(root, SETTINGS, withSessionHook),
      ...editUserFile(root, SERVERS, (text) => withServer(text, toolkit)),
      // Once it is there it is the user's to tune.
      ...(exists(explorer) ? [] : write(explorer, Buffer.from(fill('explore-agent.md')))),
    ],
    notes: [],
  };
}

/**
 * Where both files exist, Claude Code reads only its own and other agents only theirs, so each
 * needs the block.
 */
function instructionFiles(root: string): string[] {
  const present = [FOR_ALL_AGENTS, FOR_CLAUDE].filter((name) => existsSync(join(root, name)));
  if (present.length < 2) return [present[0] ?? FOR_ALL_AGENTS];
  const isOneFile =
    new Set(present.map((name) => realpathSync.native(join(root, name)))).size === 1;
  const { text } = readUserFile(root, FOR_CLAUDE);
  const importsTheOther = /(^|\s)@(\.\/)?AGENTS\.md\b/.test(text) && !hasMarkdownBlock(text);
  return isOneFile || importsTheOther ? [FOR_ALL_AGENTS] : present;
}

function withSessionHook(text: string): string {
  const { hooks = {} } = readJson(SETTINGS, text);
  const { SessionStart: entries = [] } = recordOf(hooks);
  if (!isRecord(hooks) || !Array.isArray(entries))
    throw refusal(`${SETTINGS} has no list at hooks.SessionStart`);
  if (JSON.stringify(entries).includes(SCRIPT)) return text;
  const entry = {
    hooks: [{ type: 'command', command: `sh "$CLAUDE_PROJECT_DIR/${SCRIPT}"`, timeout: 60 }],
  };
  return withJsonValue(text, ['hooks', 'SessionStart', entries.length], entry);
}

/** An entry that is there already is the user's to tune. */
function withServer(text: string, toolkit: string): string {
  const { mcpServers = {} } = readJson(SERVERS, text);
  if (!isRecord(mcpServers)) throw refusal(`${SERVERS} has no object at mcpServers`);
  if (PACKAGE_NAME in mcpServers) return text;
  const [command, ...args] = toolkit.replace('--no', '--no --').split(' ');
  return withJsonValue(text, ['mcpServers', PACKAGE_NAME], {
    command,
    args: [...args, 'serve', '--mcp'],
  });
}
