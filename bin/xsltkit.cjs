#!/usr/bin/env node
const args = process.argv.slice(2);
require('../dist/launch.cjs').load(args).xsltkit(args);
