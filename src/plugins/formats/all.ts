import { bladeReferences } from './blade.ts';
import type { Format, Reference } from './format.ts';
import { componentReferences, pageReferences } from './html.ts';
import { mdxReferences } from './mdx.ts';
import { graphqlReferences, jsonReferences, protoReferences, yamlReferences } from './schemas.ts';
import { stylesheetReferences } from './stylesheet.ts';
import {
  ejsReferences,
  erbReferences,
  handlebarsReferences,
  jinjaReferences,
  pugReferences,
} from './templates.ts';

type Read = Format['referencesIn'];

function together(...reads: Read[]): Read {
  return (text): Reference[] => reads.flatMap((read) => read(text));
}

/** The first whose `paths` match reads a file. */
export const FORMATS: Format[] = [
  {
    id: 'style',
    paths: /\.(p?css|postcss|s[ac]ss|less|styl|stylus)$/,
    referencesIn: stylesheetReferences,
  },
  { id: 'component', paths: /\.(vue|svelte|astro)$/, referencesIn: componentReferences },
  { id: 'mdx', paths: /\.mdx$/, referencesIn: mdxReferences },
  { id: 'graphql', paths: /\.(graphqls?|gql)$/, referencesIn: graphqlReferences },
  { id: 'proto', paths: /\.proto$/, referencesIn: protoReferences },
  { id: 'json', paths: /\.jsonc?$/, referencesIn: jsonReferences },
  { id: 'yaml', paths: /\.ya?ml$/, referencesIn: yamlReferences },
  {
    // Any of these engines may be set up to read plain `.html`.
    id: 'html',
    paths: /\.x?html?$/,
    referencesIn: together(pageReferences, jinjaReferences, handlebarsReferences, ejsReferences),
  },
  {
    id: 'jinja',
    paths:
      /\.(jinja2?|j2|njk|nunjucks|twig|liquid|djhtml)$|(^|\/)templates\/.*\.(txt|xml|md|sql|tex)$/,
    referencesIn: together(pageReferences, jinjaReferences),
  },
  {
    id: 'handlebars',
    paths: /\.(hbs|handlebars|mustache)$/,
    referencesIn: together(pageReferences, handlebarsReferences),
  },
  { id: 'ejs', paths: /\.ejs$/, referencesIn: together(pageReferences, ejsReferences) },
  { id: 'erb', paths: /\.erb$/, referencesIn: together(pageReferences, erbReferences) },
  { id: 'blade', paths: /\.blade\.php$/, referencesIn: together(pageReferences, bladeReferences) },
  { id: 'pug', paths: /\.(pug|jade)$/, referencesIn: pugReferences },
];
