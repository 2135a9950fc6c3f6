import { join } from 'node:path';

/** `source` may be `#` and the name of an initial template. `result` and any relative path lie in the build's folder. */
export type Step = readonly [stylesheet: string, source: string, result: string, ...parameters: string[]];

export interface Build {
  readonly name: string;
  readonly steps: readonly Step[];
  /** Runs of white space are compared as one space. */
  readonly wrapsVary?: boolean;
}

/** `checkouts` holds the four repositories, and `stage` what `stage.ts` has made of two of them. */
export function buildsIn(checkouts: string, stage: string): Build[] {
  const tei = (name: string, stylesheet: string, source: string): Build => ({
    name: `tei-${name}`,
    steps: [[join(checkouts, 'Stylesheets', stylesheet), join(checkouts, 'Stylesheets/Test', source), 'result']],
  });
  const docbook = (name: string, stylesheet: string, source: string): Build => ({
    name: `docbook-${name}`,
    steps: [[join(stage, 'xslt', stylesheet), join(checkouts, 'xslTNG/src/test/resources/xml', source), 'result']],
  });
  const dita = (name: string, stylesheet: string, source: string): Build => ({
    name: `dita-${name}`,
    steps: [[join(stage, 'dita', stylesheet), join(stage, 'dita/samples', source), 'result']],
  });
  const xspec = (name: string, source: string): Build => ({
    name: `xspec-${name}`,
    wrapsVary: true,
    steps: [
      [join(checkouts, 'xspec/src/compiler/compile-xslt-tests.xsl'), join(checkouts, 'xspec', source), 'compiled.xsl'],
      ['compiled.xsl', '#{http://www.jenitennison.com/xslt/xspec}main', 'report.xml'],
      [join(checkouts, 'xspec/src/reporter/format-xspec-report.xsl'), 'report.xml', 'report.html'],
    ],
  });
  const tng = (name: string, stylesheet: string, source: string): Build => ({
    name: `docbook-${name}`,
    steps: [[join(checkouts, 'xslTNG', stylesheet), join(checkouts, 'xslTNG', source), 'result']],
  });
  return [
    tei('html', 'html/html.xsl', 'test.xml'),
    tei('html-large', 'html/html.xsl', 'test5.xml'),
    tei('latex', 'latex/latex.xsl', 'test.xml'),
    tei('fo', 'fo/fo.xsl', 'test27.xml'),
    tei('markdown', 'markdown/tei-to-markdown.xsl', 'mdtest1.xml'),
    tei('docbook', 'docbook/teitodocbook.xsl', 'test.xml'),
    tei('text', 'txt/tei-to-text.xsl', 'test17.xml'),
    docbook('article', 'docbook.xsl', 'article.001.xml'),
    docbook('book', 'docbook.xsl', 'book.001.xml'),
    docbook('tables', 'docbook.xsl', 'table-cals.010.xml'),
    docbook('print', 'print.xsl', 'chapter.003.xml'),
    tng('parameters', 'tools/generate-parameters.xsl', 'src/guide/xml/ref-params.xml'),
    tng('locale', 'src/main/xslt/modules/xform-locale.xsl', 'src/main/locale/en.xml'),
    xspec('tutorial', 'tutorial/escape-for-regex.xspec'),
    xspec('compare', 'test/deep-equal.xspec'),
    xspec('variables', 'test/variable.xspec'),
    dita('html5', 'org.dita.html5/xsl/dita2html5.xsl', 'lang-common1.dita'),
    dita('xhtml', 'org.dita.xhtml/xsl/dita2xhtml.xsl', 'lang-common1.dita'),
    dita('topicpull', 'org.dita.base/xsl/preprocess/topicpull.xsl', 'lang-common1.dita'),
  ];
}
