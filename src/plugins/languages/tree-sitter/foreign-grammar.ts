interface ModuleReader {
  new (bytes: Uint8Array): object;
  exports(module: object): { name: string }[];
  customSections(module: object, name: string): ArrayBuffer[];
}

declare const WebAssembly: { Module: ModuleReader };

/**
 * WebAssembly reaches nothing outside its memory, but the loader would run JavaScript that a module
 * carries, and load other files that it names. A grammar needs neither, and it comes from the
 * repository, whose code must not run.
 */
export function requirePlainGrammar(wasm: Uint8Array): void {
  const module = new WebAssembly.Module(wasm);
  const names = WebAssembly.Module.exports(module).map(({ name }) => name);
  if (names.some((name) => /^__(em_js|start_em_|stop_em_)/.test(name)))
    throw new Error('it carries JavaScript');
  const [linking, ...more] = WebAssembly.Module.customSections(module, 'dylink.0');
  const isLegacy = WebAssembly.Module.customSections(module, 'dylink').length > 0;
  if (
    !linking ||
    more.length > 0 ||
    isLegacy ||
    !names.some((name) => /^tree_sitter_(?!.*external_scanner_)\w+$/.test(name))
  ) {
    throw new Error('it is no grammar of a current tree-sitter');
  }
  if (!isSelfContained(new Uint8Array(linking))) throw new Error('it needs other libraries');
}

/**
 * The section is a list of parts: a type, a length, and that many bytes. The first holds four
 * numbers on memory.
 */
function isSelfContained(section: Uint8Array): boolean {
  const [type, length = 0] = section;
  const numbers = section.subarray(2).filter((byte) => byte < 0x80).length;
  return type === 1 && length === section.length - 2 && numbers === 4;
}
