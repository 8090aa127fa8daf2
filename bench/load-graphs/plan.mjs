// Plans a small program at random: its modules, what each defines and uses, and in which order.
// A definition only uses earlier ones, so the program would work if it were one file.

/** Mulberry32: the same seed gives the same numbers everywhere. */
export function randomFrom(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (share) => next() < share,
    pick: (items) => items[below(items.length)],
    shuffled: (items) =>
      items
        .map((item) => ({ item, place: next() }))
        .sort((a, b) => a.place - b.place)
        .map(({ item }) => item),
  };
}

export const BARREL = 'barrel';
const KINDS = ['value', 'value', 'function', 'class'];

export function planProgram(random) {
  const names = Array.from({ length: 2 + random.below(5) }, (_, at) => `m${at}`);
  const definitions = [];
  for (let at = 0; at < names.length * 2; at++) {
    const uses = at > 0 && random.chance(0.8) ? random.pick(definitions) : undefined;
    definitions.push({
      name: `d${at}`,
      module: random.pick(names),
      kind: random.pick(KINDS),
      uses,
    });
  }

  const hasBarrel = random.chance(0.4);
  const shareWithEffects = random.pick([0, 0.3, 0.8]);
  const modules = names.map((name) => {
    const own = definitions.filter(({ module }) => module === name);
    const needed = new Set(own.flatMap(({ uses }) => (uses && uses.module !== name ? uses : [])));
    const imports = [...needed].map((definition) => ({
      from: hasBarrel && random.chance(0.4) ? BARREL : definition.module,
      definition,
    }));
    // An import for its effects closes many of the loops.
    const other = random.pick(names);
    if (other !== name && random.chance(shareWithEffects)) imports.push({ from: other });
    return {
      name,
      imports: random.shuffled(imports),
      definitions: random.chance(0.08) ? random.shuffled(own) : own,
    };
  });
  const loadable = hasBarrel ? [...names, BARREL] : names;
  return {
    modules,
    barrel: hasBarrel ? random.shuffled(modules) : undefined,
    entryLoads: random.shuffled(loadable),
  };
}
