require('./uses.cjs').useAll(require('xsltkit'));
