import yargs from 'yargs';
import { projectFile } from './files.js';

/** The flags that every benchmark has. `script` is its npm script and `name` that of its results. */
export function commandLine(script: string, name: string, usage: string) {
  return yargs(process.argv.slice(2))
    .scriptName(`npm run ${script} --`)
    .usage(usage)
    .options({
      only: { type: 'string', default: '', describe: 'Run the cases whose name matches this regular expression' },
      json: {
        type: 'string',
        default: projectFile(`bench/out/${name}.json`),
        defaultDescription: `bench/out/${name}.json`,
        describe: 'Where the results go',
      },
    })
    .strictOptions()
    .version(false)
    .wrap(110);
}

export const DOCBOOK_OPTIONS = {
  docbook: { type: 'string', describe: 'A DocBook 4 document to transform as well' },
  'docbook-xsl': {
    type: 'string',
    default: '/usr/share/xml/docbook/stylesheet/docbook-xsl',
    describe: "The folder of DocBook's stylesheets",
  },
} as const;
