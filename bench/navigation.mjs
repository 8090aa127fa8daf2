// What outline, unfold, pack and search save on a clean checkout: node bench/navigation.mjs PATH
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';
import { outline, pack } from '../dist/library.js';
import { importSource } from '../scripts/import-source.mjs';
import { percent } from './measure.mjs';

const { answer, findSymbols, isTestCode, loadSources, outlineText, screenOf, unfoldText } =
  await importSource('bench/internals.mjs');
const cwd = process.argv[2];
const tokensOf = (text) => countTokens(text, { disallowedSpecial: new Set() });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const spelledOut = (name) =>
  name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();

await answer({ cwd }, async (project) => {
  const long = [...(await loadSources(project)).files]
    .filter(([, { lines }]) => lines > 100)
    .map(([path]) => path);
  const files = [];
  for (const path of long) {
    const text = readFileSync(join(cwd, path), 'utf8');
    const result = await outline({ cwd, file: path });
    const lines = text.split('\n');
    const unfolded = result.symbols.map((symbol) =>
      tokensOf(
        unfoldText({
          symbols: [
            { ...symbol, source: lines.slice(symbol.startLine - 1, symbol.endLine).join('\n') },
          ],
        }),
      ),
    );
    const whole = tokensOf(text);
    // The mean over its symbols is what one picked at random costs.
    const asked =
      tokensOf(outlineText(result, screenOf(false))) + sum(unfolded) / (unfolded.length || 1);
    files.push({ path, whole, asked, symbols: result.symbols });
  }

  for (const tests of [false, true]) {
    const chosen = files.filter(({ path }) => tests || !isTestCode(path));
    const whole = sum(chosen.map((file) => file.whole));
    const { document } = await pack({ cwd, paths: chosen.map(({ path }) => path), compress: true });
    console.log(`${chosen.length} files ${tests ? 'with' : 'without'} tests`);
    console.log(
      `  outline and unfold  ${percent(Math.round(sum(chosen.map(({ asked }) => asked))), whole)} tokens`,
    );
    console.log(`  pack --compress     saves ${percent(whole - tokensOf(document), whole)} tokens`);

    const tops = new Map();
    const symbols = chosen.flatMap((file) => file.symbols).filter(({ name }) => spelledOut(name));
    for (const query of new Set(symbols.map(({ name }) => spelledOut(name)))) {
      tops.set(query, (await findSymbols(project, { query, tests }, 0)).slice(0, 3));
    }
    const share = (wanted, isIt) =>
      percent(
        wanted.filter((symbol) =>
          tops.get(spelledOut(symbol.name)).some((hit) => isIt(hit, symbol)),
        ).length,
        wanted.length,
      );
    const isSame = (hit, { path, line }) => hit.path === path && hit.line === line;
    console.log(`  search, by name     ${share(symbols, (hit, { name }) => hit.name === name)}`);
    console.log(`  the very symbol     ${share(symbols, isSame)}`);
    console.log(
      `  the same, top level ${share(
        symbols.filter(({ parent }) => !parent),
        isSame,
      )}`,
    );
  }
  return { warnings: [] };
});
