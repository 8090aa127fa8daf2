// Writes the published JSON Schemas from the definitions that the toolkit validates with.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importSource, root } from './import-source.mjs';

const { RULE_IDS } = await importSource('src/rules/all.ts');
const schemas = {
  'config.schema.json': (await importSource('src/project/config/schema.ts')).configJsonSchema(
    RULE_IDS,
  ),
  'index.schema.json': (await importSource('src/index/schema.ts')).indexJsonSchema(),
};
mkdirSync(join(root, 'schemas'), { recursive: true });
for (const [name, schema] of Object.entries(schemas)) {
  writeFileSync(join(root, 'schemas', name), `${JSON.stringify(schema, null, 2)}\n`);
}
