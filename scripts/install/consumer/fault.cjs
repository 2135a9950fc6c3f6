// Preloaded, this makes every compilation fail in a way that xsltkit does not expect. Run, it prints such an error.
const { Script } = require('node:vm');

const { runInThisContext } = Script.prototype;
Script.prototype.runInThisContext = function (...values) {
  if (/launch\.cjs/.test(new Error().stack.split('\n')[2])) return runInThisContext.apply(this, values);
  throw new TypeError('a planted fault');
};

if (!process.execArgv.includes('--require')) {
  require('xsltkit')
    .query('<a/>', '/a')
    .catch(({ code, stack }) => console.log(`[${code}]`, stack));
}
