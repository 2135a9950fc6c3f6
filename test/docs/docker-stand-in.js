// Does what can be done of `docker build` and `docker run` without an engine. `build` notes the Dockerfile's entry point.
// `run` starts that program on this machine in an empty folder, so it sees only what a container would be given: the
// mounted folders, and standard input if there is an -i.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const imageFile = (name) => join(process.env.STAND_IN_IMAGES, name);

function build(args) {
  const { values, positionals } = parseArgs({
    args,
    options: { tag: { type: 'string', short: 't' } },
    allowPositionals: true,
  });
  const [, entryPoint] = /^ENTRYPOINT (.*)$/m.exec(readFileSync(join(positionals[0], 'Dockerfile'), 'utf8'));
  writeFileSync(imageFile(values.tag), entryPoint);
}

function run(args) {
  const options = {
    rm: { type: 'boolean' },
    interactive: { type: 'boolean', short: 'i' },
    volume: { type: 'string', short: 'v', multiple: true, default: [] },
  };
  const image = parseArgs({ args, options, strict: false, tokens: true }).tokens.find(
    ({ kind }) => kind === 'positional',
  );
  const { values } = parseArgs({ args: args.slice(0, image.index), options });
  const mounts = values.volume.map((volume) => volume.split(':'));
  const onHost = (word) => {
    const mount = mounts.find(([, inside]) => word.startsWith(`${inside}/`));
    return mount ? mount[0] + word.slice(mount[1].length) : word;
  };
  const entryPoint = JSON.parse(readFileSync(imageFile(image.value), 'utf8'));
  const [program, ...words] = [...entryPoint, ...args.slice(image.index + 1).map(onHost)];
  const stdio = [values.interactive ? 'inherit' : 'ignore', 'inherit', 'inherit'];
  process.exitCode = spawnSync(program, words, { cwd: mkdtempSync(imageFile('container-')), stdio }).status ?? 1;
}

const [command, ...args] = process.argv.slice(2);
({ build, run })[command](args);
