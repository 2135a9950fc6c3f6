// Writes what xsltproc does into the files of cases that are named, or into all of them.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { caseFiles, readCases, recorded, withFiles } from './cases.js';

function outcome(folder) {
  const files = ['main.xsl', 'source.xml'].map((name) => join(folder, name));
  const { status, stdout, error } = spawnSync('xsltproc', ['--nonet', ...files], { cwd: folder });
  if (error) throw error;
  return status === 0 ? `--- gives\n${recorded(stdout, folder)}` : '--- fails\n';
}

for (const file of process.argv.length > 2 ? process.argv.slice(2) : caseFiles()) {
  let text = '';
  for (const each of readCases(file)) {
    text += `=== ${each.text.replace(/^--- (gives|fails)\n.*/ms, '')}${await withFiles(each, outcome)}`;
  }
  writeFileSync(file, text);
}
