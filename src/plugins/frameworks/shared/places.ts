/**
 * The files that a framework finds by their place, with no import. Each path starts at the folder
 * of the package.
 */
export interface Places {
  /** The dependencies that switch them on, where those are not the framework's `enablers`. */
  packages?: string[];
  /** The files at which a request or a page starts. */
  starts?: RegExp;
  /** Matches the text of test code that boots the whole application. */
  bootedBy?: RegExp;
  /** The files that such a test may run or read. */
  loads?: RegExp;
  /** Those among them that tests get at without naming them, even where others import them. */
  handsOut?: RegExp;
}

export const ASTRO: Places = { starts: /^src\/(pages\/|middleware\b)/ };

const NEXT_FILES = 'page|layout|template|loading|default|route|(global-)?(error|not-found)';

export const NEXT: Places = {
  starts: new RegExp(
    String.raw`^(src/)?(pages/|(middleware|proxy|instrumentation[\w-]*)\.|app/(.*/)?(${NEXT_FILES}|sitemap|robots|manifest|\w+-image)\.)`,
  ),
};

export const NUXT: Places = {
  starts: /^((app|src)\/)?((pages|layouts|plugins|middleware|server)\/|(app|error)\.vue$)/,
  bootedBy: /@nuxt\/test-utils|@vitest-environment nuxt/,
  loads:
    /^((app|src)\/)?((pages|layouts|plugins|middleware|server|modules|i18n|locales|content)\/|(app|i18n)\.)/,
};

export const REACT_ROUTER: Places = {
  packages: ['@react-router/dev', '@remix-run/dev'],
  starts: /^app\/(routes[./]|root\.|entry\.)/,
};

export const EXPO_ROUTER: Places = { packages: ['expo-router'], starts: /^(src\/)?app\// };

export const SVELTE: Places = {
  starts: /^src\/(routes\/(.*\/)?\+|hooks\.|params\/|service-worker)/,
};

export const DJANGO_COMMAND = /(^|\/)management\/commands\/[a-z\d][\w-]*\.py$/;

export const DJANGO: Places = {
  starts: DJANGO_COMMAND,
  bootedBy:
    /\b(django\.(test|urls)|rest_framework\.test)\b|\bdjango_db\b|\bdef test\w*\([^)]*\b(\w*client|db)\b/,
  loads:
    /(^|\/)((admin|apps|models|tasks|signals|\w*urls)\.py$|(admin|urls|migrations|templatetags|templates|static|locale|fixtures)\/)/,
  handsOut: /(^|\/)((admin|apps|\w*urls)\.py$|(urls|migrations|templatetags)\/)/,
};

export const SPRING: Places = {
  bootedBy: /@(SpringBoot|WebMvc|WebFlux|DataJpa|DataJdbc)Test\b|@ContextConfiguration\b/,
  loads: /(^|\/)src\/(main|test)\//,
};

export const LARAVEL: Places = {
  bootedBy: /Illuminate\\Foundation\\Testing\\|Tests\\TestCase\b/,
  loads: /^(app|routes|config|resources\/views|(resources\/)?lang|database|bootstrap)\//,
};

export const SYMFONY: Places = {
  bootedBy: /\b(Kernel|Web|Api)TestCase\b/,
  loads: /^(src|config|templates|translations|migrations)\//,
};

export const RAILS: Places = {
  bootedBy: /config\/environment\b|\brails_helper\b|\bActiveSupport::TestCase\b/,
  loads:
    /^(app\/(?!javascript|assets)|config\/|db\/|lib\/|(test|spec)\/(fixtures|factories|support)\/)/,
  // Fixtures, factories and associations all give records.
  handsOut: /^app\/models\//,
};

export const ASP_NET: Places = {
  bootedBy: /\b(WebApplicationFactory|TestServer|DistributedApplicationTestingBuilder)\b/,
  loads: /\.(cs|cshtml|razor|resx)$|(^|\/)appsettings[\w.]*\.json$/,
};
