const setOf = (words: string): Set<string> => new Set(words.split(/\s+/));

/** The elements that have no closing tag. */
export const VOID_TAGS = setOf('area base br col embed hr img input link meta source track wbr');

/** Vue never takes these for a component: `<button>` is not `Button.vue`. */
export const NATIVE_TAGS = new Set([
  ...VOID_TAGS,
  ...setOf(`a abbr address article aside audio b bdi bdo blockquote body button canvas caption cite
    code colgroup data datalist dd del details dfn dialog div dl dt em fieldset figcaption figure
    footer form h1 h2 h3 h4 h5 h6 head header hgroup html i iframe ins kbd label legend li main map
    mark menu meter nav noscript object ol optgroup option output p picture pre progress q rp rt
    ruby s samp script section select small span strong style sub summary sup table tbody td
    textarea tfoot th thead time title tr u ul var video`),
  ...setOf(`animate circle clipPath defs desc ellipse filter foreignObject g image line
    linearGradient marker mask metadata path pattern polygon polyline radialGradient rect set stop
    svg switch symbol text textPath tspan use view`),
  ...setOf('component slot template'),
]);
