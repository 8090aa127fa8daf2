export const value = (name, n = 0) =>
  `export const ${name} = () => (Math.random() > 0.5 ? ${n} : -1);\n`;

export const uses = (name, specifier, own) =>
  `import { ${name} } from '${specifier}';\nexport const ${own} = () => ${name}();\n`;

export const lines = (...parts) => `${parts.join('\n')}\n`;

export const tsconfig = (compilerOptions, rest = {}) => ({ compilerOptions, ...rest });

export const shop = {
  'package.json': { name: 'shop', version: '1.0.0', dependencies: { zod: '^4.0.0' } },
  'src/cart.ts': uses('tax', './tax', 'cart'),
  'src/tax.ts': value('tax'),
};

/** Makes `shop` cyclic. */
export const loopingTax = { 'src/tax.ts': uses('cart', './cart', 'tax') };

export const CONFIG = '.toolkit/config.yml';
