#!/usr/bin/env node
require('../dist/launch.cjs').load().xsltproc(process.argv.slice(2));
