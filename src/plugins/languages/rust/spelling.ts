/** Starts the specifier of `mod a;`. */
export const DECLARES_MODULE = 'mod ';

/** Starts the path of a module that `#[path]` puts elsewhere. */
export const MODULE_AT = 'path ';

/** The `scope` of the mention in `dyn Trait`. */
export const TRAIT_OBJECT = 'dyn';

/** Starts the name of what is taken from a value, and so may be a trait's method. */
export const MEMBER = '.';

/** The name of every `impl` block. Its `bases` are its type and then its trait. */
export const IMPL = 'impl';

/** Starts the second name of a macro with `#[macro_export]`. */
export const EXPORTED = '::';

/** The name under which `#[macro_use]` opens a module. */
export const MACRO_USE = '!';
