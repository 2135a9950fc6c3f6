#!/usr/bin/env node
require('../dist/launch.cjs').load().xsltkit(process.argv.slice(2));
