/**
 * The names that runtimes, compilers and test runners give every script, as far as projects tend to
 * export the same ones. A use of one without an import says nothing about such an export.
 */
const GLOBALS = new Set(
  `Array Blob Boolean Buffer Cache Comment Date Document Element Error Event EventTarget File FormData
  Function Headers History Image Iterator Location Lock Map Math MessageEvent Node Notification Number
  Object Omit Option Partial Performance Pick Plugin Position Promise Proxy Range Readonly Record
  Report Request Required Response Screen Selection Set Storage String Symbol Text Touch URL
  URLSearchParams WebSocket Window Worker AbortController AbortSignal Audio Awaited Exclude Extract
  after afterAll afterEach alert assert atob before beforeAll beforeEach blur browser btoa caches
  chrome clearInterval clearTimeout close confirm console context crypto cy define describe
  defineEmits defineExpose defineModel defineOptions defineProps defineSlots withDefaults document
  escape event expect exports fetch focus getComputedStyle getSelection global history it jest
  localStorage location matchMedia module name navigator open origin parent parseFloat parseInt
  performance postMessage print process prompt queueMicrotask require requestAnimationFrame
  cancelAnimationFrame requestIdleCallback screen scroll scrollTo self sessionStorage setImmediate
  setInterval setTimeout status stop structuredClone suite test top unescape vi window`.split(
    /\s+/,
  ),
);

export function isWebGlobal(name: string): boolean {
  return GLOBALS.has(name);
}
