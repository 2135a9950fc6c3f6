/** The modules that Node loads, by their name in dist/. Those of `PUBLIC_ENTRIES` are in package.json's `exports`. */
export const PUBLIC_ENTRIES = {
  index: 'server/library.ts',
  server: 'server/index.ts',
  middleware: 'proxy/middleware.ts',
};
export const ENTRIES = { ...PUBLIC_ENTRIES, 'service-worker': 'server/pool/worker.ts' };
