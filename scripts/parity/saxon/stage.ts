import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Contender } from '../../../bench/peers/contender.js';

/* Two of the projects make some of their stylesheets in a build of their own. This does as much of that as is needed. */

async function stageDocbook(checkout: string, folder: string, saxon: Contender): Promise<void> {
  cpSync(join(checkout, 'src/main/xslt'), folder, { recursive: true });
  const make = (stylesheet: string, source: string, result: string, ...parameters: string[]) =>
    saxon.ask('transform', join(checkout, stylesheet), join(checkout, source), join(folder, result), ...parameters);
  await make('tools/version.xsl', 'tools/version.xsl', 'VERSION.xsl', 'version=2.0.0', 'gitref=0000000');
  await make('tools/generate-parameters.xsl', 'src/guide/xml/ref-params.xml', 'param.xsl');
  await make('src/main/xslt/modules/xform-locale.xsl', 'src/main/locale/en.xml', 'locale/en.xml');
}

/** The toolkit fills in its templates from its plug-ins, and resolves `plugin:` addresses itself. */
function stageDita(checkout: string, folder: string): void {
  const base = pathToFileURL(folder).href;
  for (const plugin of ['org.dita.base', 'org.dita.html5', 'org.dita.xhtml']) {
    cpSync(join(checkout, 'src/main/plugins', plugin, 'xsl'), join(folder, plugin, 'xsl'), { recursive: true });
  }
  cpSync(join(checkout, 'src/main/config/messages_template.xml'), join(folder, 'messages.xml'));
  for (const name of readdirSync(folder, { recursive: true }) as string[]) {
    if (!name.endsWith('.xsl')) continue;
    const text = readFileSync(join(folder, name), 'utf8')
      .replace(/<dita:extension[^>]*>/g, '')
      .replace(/plugin:([\w.]+):/g, `${base}/$1/`)
      .replace('platform:config/', `${base}/`);
    writeFileSync(join(folder, name.replace('_template', '')), text);
  }
  const common = join(folder, 'org.dita.base/xsl/common');
  cpSync(join(common, 'common-strings.xml'), join(common, 'strings.xml'));
  cpSync(join(checkout, 'src/test/resources/conref/basic/exp/preprocess'), join(folder, 'samples'), {
    recursive: true,
  });
}

export async function stage(checkouts: string, folder: string, saxon: Contender): Promise<void> {
  const missing = ['Stylesheets', 'xslTNG', 'xspec', 'dita-ot'].find((name) => !existsSync(join(checkouts, name)));
  if (missing !== undefined) throw new Error(`${checkouts} has no checkout named ${missing}`);
  mkdirSync(folder, { recursive: true });
  await stageDocbook(join(checkouts, 'xslTNG'), join(folder, 'xslt'), saxon);
  stageDita(join(checkouts, 'dita-ot'), join(folder, 'dita'));
}
