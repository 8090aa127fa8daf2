import { recordOf, textOf } from '../../base/collections.ts';
import { childOf } from '../../base/paths.ts';
import { readJson, withJsonValue, withoutJsonKey } from '../files/json.ts';
import { findLockfiles } from '../lockfile.ts';
import type { Site } from '../site.ts';

// Where no hook manager brings the hooks to a teammate, the script that follows each install of the
// dependencies does.

const INSTALL = 'toolkit hooks install --local';

/**
 * It must not fail an install that has no git, or no development dependencies. `exit 0` suits
 * cmd.exe too.
 */
function installCommand(prePush: boolean): string {
  return `${INSTALL}${prePush ? ' --pre-push' : ''} || exit 0`;
}

export function manifestPath({ packageFolder }: Site): string {
  return childOf(packageFolder, 'package.json');
}

/**
 * Yarn 2 and later run no `prepare`. They run `postinstall`, but so would everyone who installs a
 * public package.
 */
function scriptName(site: Site, isPrivate: boolean): string | undefined {
  if (findLockfiles(site)[0]?.manager !== 'yarn') return 'prepare';
  return isPrivate ? 'postinstall' : undefined;
}

/** Undefined where there is no such script. */
export function withInstallScript(site: Site, text: string, prePush: boolean): string | undefined {
  const manifest = readJson(manifestPath(site), text);
  const name = scriptName(site, manifest.private === true);
  if (name === undefined) return undefined;
  const script = textOf(recordOf(manifest.scripts)[name]) ?? '';
  const command = installCommand(prePush);
  if (script.includes(INSTALL)) {
    return prePush
      ? withJsonValue(text, ['scripts', name], script.replace(installCommand(false), command))
      : text;
  }
  return withJsonValue(
    text,
    ['scripts', name],
    script.trim() === '' ? command : `${script} && (${command})`,
  );
}

export function withoutInstallScript(site: Site, text: string): string {
  const scripts = recordOf(readJson(manifestPath(site), text).scripts);
  for (const [name, script] of Object.entries(scripts)) {
    for (const command of [installCommand(false), installCommand(true)]) {
      const isOnlyScript = Object.keys(scripts).length === 1;
      if (script === command)
        return withoutJsonKey(text, isOnlyScript ? ['scripts'] : ['scripts', name]);
      const rest = textOf(script)?.replace(` && (${command})`, '');
      if (rest !== undefined && rest !== script)
        return withJsonValue(text, ['scripts', name], rest);
    }
  }
  return text;
}
