/** Installs the package outside the checkout, from `npm pack` and from its git URL (the last commit), and uses it. */
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKOUT, Project, SCRATCH } from './project.js';
import { useBothForms, useBrowserBuild, useBundle, useCommands, useStacks } from './running.js';
import { useTypes } from './typings.js';

/** They are not in devDependencies, which everybody who installs from git has to fetch. */
const TOOLS = ['jest@30.5.2', 'publint@0.3.25', '@arethetypeswrong/cli@0.18.5', 'typescript@5.9.3'];

/** The polyfill is a classic script, with no types to get wrong, and `web` is a module that only a page imports. */
const FOR_PAGES = ['--exclude-entrypoints', 'polyfill', 'web'];

/** A failure is printed and kept for the end, so that one run shows them all. */
async function check(name: string, work: () => Promise<unknown>): Promise<void> {
  const start = Date.now();
  try {
    await work();
    console.log(`ok      ${name} (${Math.round((Date.now() - start) / 1000)} s)`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${(error as Error).message}`);
    process.exitCode = 1;
  }
}

async function userOf(name: string, specifier: string): Promise<Project> {
  const user = await Project.create(name).install(specifier);
  cpSync(new URL('consumer', import.meta.url), user.folder, { recursive: true });
  return user;
}

async function checkTarball(): Promise<void> {
  const [tools] = await Promise.all([
    Project.create('tools').install('--ignore-scripts', ...TOOLS),
    new Project(CHECKOUT).run('npm', 'pack', '--pack-destination', SCRATCH),
  ]);
  const tarball = join(SCRATCH, readdirSync(SCRATCH).find((name) => name.endsWith('.tgz')) as string);
  const user = await userOf('pack', tarball);
  await check('the commands', () => useCommands(user));
  await check('import and require', () => useBothForms(user));
  await check('the middleware', () => user.node('middleware.cjs'));
  await check('Jest', () => user.run(tools.program('jest'), '--cacheDirectory', join(SCRATCH, 'jest')));
  await check('a CommonJS bundle', () => useBundle(user, 'cjs'));
  await check('an ESM bundle', () => useBundle(user, 'esm'));
  await check('the browser build', () => useBrowserBuild(user));
  await check('the stacks of INTERNAL errors', () => useStacks(user));
  await check('TypeScript', () => useTypes(user, tools.program('tsc')));
  await check('publint', () => user.run(tools.program('publint'), '--strict', tarball));
  await check('arethetypeswrong', () =>
    user.run(tools.program('attw'), '--no-definitely-typed', tarball, ...FOR_PAGES),
  );
}

function checkGit(): Promise<void> {
  return check('an install from git', async () => {
    const user = await userOf('git', `git+${pathToFileURL(CHECKOUT).href.replace(/\/$/, '')}`);
    await useCommands(user);
    await user.node('both-forms.mjs');
  });
}

await Promise.all([check('an install from a tarball', checkTarball), checkGit()]);
rmSync(SCRATCH, { recursive: true, force: true });
