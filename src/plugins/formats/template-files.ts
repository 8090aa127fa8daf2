const TEMPLATE = /\.(x?html?|jinja2?|j2|njk|twig|liquid|hbs|handlebars|mustache|ejs|erb|pug|mdx)$/;

/** Markup that can call code and components by name. */
export function isTemplate(path: string): boolean {
  return TEMPLATE.test(path);
}
