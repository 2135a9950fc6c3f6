import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
export const SCRATCH = mkdtempSync(join(tmpdir(), 'xsltkit-install-'));

/** A folder in which programs are run, as a user would. */
export class Project {
  constructor(readonly folder: string) {}

  /** An empty one, outside the checkout. */
  static create(name: string): Project {
    const project = new Project(join(SCRATCH, name));
    mkdirSync(project.folder);
    project.write('package.json', '{ "private": true }\n');
    return project;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  program(name: string): string {
    return this.path(`node_modules/.bin/${name}`);
  }

  write(name: string, text: string): void {
    writeFileSync(this.path(name), text);
  }

  /** Resolves to standard output. If the program fails, the error's message has all that it printed. */
  run(program: string, ...args: string[]): Promise<string> {
    const env = { ...process.env, NODE_PATH: undefined, XSLTKIT_CACHE_DIR: join(SCRATCH, 'cache') };
    return new Promise((resolve, reject) => {
      execFile(program, args, { cwd: this.folder, env }, (error, stdout) =>
        error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
      );
    });
  }

  node(...args: string[]): Promise<string> {
    return this.run(process.execPath, ...args);
  }

  async install(...specifiers: string[]): Promise<this> {
    await this.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers);
    return this;
  }
}
