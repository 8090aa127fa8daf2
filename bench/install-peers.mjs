import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callersEnvironment } from './measure.mjs';

const VERSIONS = { fallow: '3.3.0', madge: '8.0.0', 'dependency-cruiser': '17.4.3', typescript: '5.9.3' };

/** Installs the peers apart from the product, once, and gives the path of each one's command. */
export function installPeers() {
  const home = fileURLToPath(new URL('../node_modules/.cache/bench-peers', import.meta.url));
  const manifest = JSON.stringify({ private: true, dependencies: VERSIONS });
  const stamp = join(home, 'installed.json');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== manifest) {
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, 'package.json'), manifest);
    execFileSync('npm', ['install', '--prefix', home, '--ignore-scripts'], {
      env: callersEnvironment,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    writeFileSync(stamp, manifest);
  }
  const command = (name) => join(home, 'node_modules/.bin', name);
  return { versions: VERSIONS, fallow: command('fallow'), madge: command('madge'), cruiser: command('depcruise') };
}
