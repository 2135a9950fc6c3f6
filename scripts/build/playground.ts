import { build, type Metafile } from 'esbuild';

export async function buildPlayground(): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: ['app.ts', 'app.css', 'index.html'].map((file) => `server/playground/client/${file}`),
    outdir: 'dist/playground',
    loader: { '.html': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  });
  return metafile;
}
