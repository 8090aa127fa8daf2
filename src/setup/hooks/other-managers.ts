import { join } from 'node:path';
import { template } from '../../base/templates.ts';
import { safeLocation } from '../../project/disk.ts';
import { editUserFile, readUserFile } from '../files/user-file.ts';
import {
  withoutYamlBlocks,
  withYamlItem,
  withYamlKeys,
  yamlData,
  yamlIndent,
} from '../files/yaml.ts';
import { exists, type Plan, readBytes, type Step, write } from '../plan.ts';
import type { Site } from '../site.ts';
import { assembleScript, placeOf, placesIn } from './scripts.ts';

// Our lines stand in git's hooks above those of lefthook or pre-commit, so that the index is made
// after the manager is done. Both write those hooks anew when they are installed, and so their
// config gets an entry that restores ours.

const RESTORE_SCRIPT = '.toolkit/hooks/restore.sh';
const LEFTHOOK_JOB = '.toolkit/hooks/lefthook.yml';
const LEFTHOOK_RC = '.toolkit/hooks/lefthook-rc.sh';
const PRE_PUSH = '--pre-push';

interface Entry {
  /** Files that the entry names. */
  files: Record<string, string>;
  /** The list of the config that gets it. */
  key: string;
  item(indent: string): string[];
  /** By which it is known in a config of any format. */
  mark: string;
}

function lefthookEntry(): Entry {
  return {
    files: {
      [LEFTHOOK_JOB]: template('lefthook.yml', {}),
      [LEFTHOOK_RC]: template('lefthook-rc.sh', {}),
    },
    key: 'extends',
    item: () => [`- ${LEFTHOOK_JOB}`],
    mark: LEFTHOOK_JOB,
  };
}

/**
 * It names no stage: pre-commit renamed them in 3.2, rejects the new names before that and warns of
 * the old after.
 */
function preCommitEntry(): Entry {
  const hook = [
    '- id: freshness-toolkit',
    '  name: freshness-toolkit',
    `  entry: sh ${RESTORE_SCRIPT} inside`,
    '  language: system',
    '  always_run: true',
    '  pass_filenames: false',
    '  verbose: true',
  ];
  return {
    files: {},
    key: 'repos',
    item: (indent) => ['- repo: local', '  hooks:', ...hook.map((line) => `  ${indent}${line}`)],
    mark: RESTORE_SCRIPT,
  };
}

/** By our script, or by a line of the manager's config that calls the hook itself. */
export function teamChecksPushes({ root, managerConfig }: Site): boolean {
  const holds = (path: string, text: string): boolean =>
    readBytes(join(root, path))?.includes(text) ?? false;
  if (holds(RESTORE_SCRIPT, `choices='${PRE_PUSH}'`)) return true;
  return managerConfig !== undefined && holds(managerConfig, 'toolkit hooks run pre-push');
}

export function planManagerEntry(site: Site, prePush: boolean): Plan {
  const { root, manager, managerConfig } = site;
  if (managerConfig === undefined) return { steps: [], notes: [] };
  const entry = manager === 'lefthook' ? lefthookEntry() : preCommitEntry();
  const script = safeLocation(root, RESTORE_SCRIPT);
  const places = [...placesIn(script), placeOf(root, site.packageFolder)];
  const steps = [
    ...write(script, assembleScript('restore', places, prePush ? PRE_PUSH : '')),
    ...Object.entries(entry.files).flatMap(([path, text]) =>
      write(safeLocation(root, path), Buffer.from(text)),
    ),
  ];

  const { text } = readUserFile(root, managerConfig);
  const notes = text.includes('toolkit hooks run')
    ? [
        `The lines of ${managerConfig} that run \`toolkit hooks run\` are no longer needed. Take them out.`,
      ]
    : [];
  if (text.includes(entry.mark)) return { steps, notes };
  const edited = /\.ya?ml$/.test(managerConfig)
    ? withEntry(text, entry, manager === 'lefthook')
    : undefined;
  if (edited !== undefined)
    return { steps: [...steps, ...editUserFile(root, managerConfig, () => edited)], notes };
  return { steps, notes: [...notes, advice(managerConfig, entry, manager === 'lefthook')] };
}

function withEntry(text: string, { key, item }: Entry, wantsRc: boolean): string | undefined {
  const edited = withYamlItem(text, key, item(yamlIndent(text)));
  // lefthook reads one rc file. Where the team has its own, the job alone restores the hooks.
  if (edited === undefined || !wantsRc || yamlData(text)?.rc !== undefined) return edited;
  return withYamlKeys(edited, [`rc: ./${LEFTHOOK_RC}`]);
}

function advice(config: string, { key, item }: Entry, wantsRc: boolean): string {
  const rc = wantsRc ? ` and, if it has no \`rc\`, set that to "./${LEFTHOOK_RC}"` : '';
  const opening = `${config} could not be edited. So that teammates get the hooks, add this to its list \`${key}\`${rc}:`;
  return [opening, ...item('  ').map((line) => `  ${line}`)].join('\n');
}

export function planManagerRemoval({ root, managerConfig }: Site): Plan {
  if (managerConfig === undefined) return { steps: [], notes: [] };
  const rest = withoutYamlBlocks(readUserFile(root, managerConfig).text);
  const steps = editUserFile(root, managerConfig, () => rest);
  if (rest.includes('.toolkit/hooks/') || rest.includes('toolkit hooks run')) {
    return {
      steps,
      notes: [`Take the toolkit's lines out of ${managerConfig}, or the hooks come back.`],
    };
  }
  const files = [RESTORE_SCRIPT, LEFTHOOK_JOB, LEFTHOOK_RC]
    .map((path) => safeLocation(root, path))
    .filter(exists);
  return {
    steps: [...steps, ...files.map((file): Step => ({ action: 'remove', file }))],
    notes: [],
  };
}
