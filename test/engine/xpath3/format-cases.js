// An expression, and its value as Saxon-HE 12.5 writes it by the adaptive method.

export const CASES = {
  'parse-json': [
    ['parse-json(\'[1, -2.5e1, "a", true, null, {"k": []}]\')', '[1.0e0,-2.5e1,"a",true(),(),map{"k":[]}]'],
    ["parse-json('null')", ''],
    ['parse-json(\'{"a": 1, "a": 2}\')', 'map{"a":1.0e0}'],
    ["parse-json('{\"a\": 1, \"a\": 2}', map{'duplicates': 'use-last'})", 'map{"a":2.0e0}'],
    ["parse-json('{\"a\": 1, \"a\": 2}', map{'duplicates': 'reject'})", { error: 'FOJS0003' }],
    ["parse-json('1', map{'duplicates': 'retain'})", { error: 'FOJS0005' }],
    ['parse-json(\'"\\u00e9\\ud83d\\ude00\\u0000\\ud800\\/"\')', '"é😀\ufffd\ufffd/"'],
    [
      "parse-json('\"\\b\\u0000\\ud800\\u00e9\\u007f\\/\\\\\"', map{'escape': true()})",
      '"\\b\\u0000\\uD800é\\u007F/\\\\"',
    ],
    ["parse-json('\"\\u000b\"', map{'fallback': function($s) { '[' || $s || ']' }})", '"[\\u000B]"'],
    ["parse-json('\"\\b\"', map{'fallback': function($s) { 1 }})", { error: 'XPTY0004' }],
    ["parse-json('1', map{'escape': true(), 'fallback': string#1})", { error: 'FOJS0005' }],
    ["parse-json('1', map{'escape': 'yes'})", { error: 'XPTY0004' }],
    ["parse-json('[+01, {a: 1,},]', map{'liberal': true()})", '[1.0e0,map{"a":1.0e0}]'],
    ["parse-json('[1,]')", { error: 'FOJS0001' }],
    ["parse-json('01')", { error: 'FOJS0001' }],
    ["parse-json('')", { error: 'FOJS0001' }],
    ['parse-json(\'"\\x"\')', { error: 'FOJS0001' }],
  ],
  'json-to-xml': [
    [
      'json-to-xml(\'{"a": [1e2, null, false], "a": ""}\')',
      '<map xmlns="http://www.w3.org/2005/xpath-functions"><array key="a"><number>1e2</number><null/><boolean>false</boolean></array><string key="a"/></map>',
    ],
    [
      'json-to-xml(\'{"a": 1, "a": [{"b": 2}], "c": 3}\', map{\'duplicates\': \'use-first\'})',
      '<map xmlns="http://www.w3.org/2005/xpath-functions"><number key="a">1</number><number key="c">3</number></map>',
    ],
    [
      'json-to-xml(\'{"\\n": "\\\\"}\', map{\'escape\': true()})',
      '<map xmlns="http://www.w3.org/2005/xpath-functions"><string escaped-key="true" key="\\n" escaped="true">\\\\</string></map>',
    ],
    ["json-to-xml('1', map{'validate': true()})", { error: 'FOJS0004' }],
  ],
  'xml-to-json': [
    ['xml-to-json(json-to-xml(\'{"a": [1000000, {}], "b/": null}\'))', '"{""a"":[1.0E6,{}],""b\\/"":null}"'],
    [
      'xml-to-json(json-to-xml(\'{"a": [1, {}], "b": true}\'), map{\'indent\': true()})',
      '"\n { ""a"" : \n  [ 1,\n   \n   {  } ],\n  ""b"" : true }"',
    ],
    [
      'xml-to-json(parse-xml(\'<string xmlns="http://www.w3.org/2005/xpath-functions" escaped="1">"\\/\\u00e9</string>\'))',
      '"""\\""\\/\\u00e9"""',
    ],
    [
      'xml-to-json(parse-xml(\'<string xmlns="http://www.w3.org/2005/xpath-functions" escaped="1">\\x</string>\'))',
      { error: 'FOJS0007' },
    ],
    [
      'xml-to-json(parse-xml(\'<array xmlns="http://www.w3.org/2005/xpath-functions"> <boolean>0</boolean><!--c--> </array>\'))',
      '"[false]"',
    ],
    [
      'xml-to-json(parse-xml(\'<array xmlns="http://www.w3.org/2005/xpath-functions">x</array>\'))',
      { error: 'FOJS0006' },
    ],
    [
      'xml-to-json(parse-xml(\'<map xmlns="http://www.w3.org/2005/xpath-functions"><null/></map>\'))',
      { error: 'FOJS0006' },
    ],
    [
      'xml-to-json(parse-xml(\'<map xmlns="http://www.w3.org/2005/xpath-functions"><null key="a"/><null key="\\u0061" escaped-key="true"/></map>\'))',
      { error: 'FOJS0006' },
    ],
    [
      'xml-to-json(parse-xml(\'<number xmlns="http://www.w3.org/2005/xpath-functions">INF</number>\'))',
      { error: 'FOJS0006' },
    ],
    ["xml-to-json(parse-xml('<null/>'))", { error: 'FOJS0006' }],
  ],
  serialize: [
    ["serialize((1, 2, parse-xml('<a/>')))", '"1 2<a/>"'],
    [
      "serialize(parse-xml('<a><b/></a>'), map{'indent': true(), 'omit-xml-declaration': false()})",
      '"<?xml version=""1.0"" encoding=""UTF-8""?>\n<a>\n   <b/>\n</a>\n"',
    ],
    ["serialize('é', map{'encoding': 'us-ascii'})", '"&#xe9;"'],
    ["serialize('é', map{'encoding': 'utf-16'})", '"é"'],
    ["serialize('ab', map{'use-character-maps': map{'a': '<'}})", '"<b"'],
    ["serialize(parse-xml('<a>x</a>'), map{'cdata-section-elements': QName('', 'a')})", '"<a><![CDATA[x]]></a>"'],
    ["serialize(1, map{'indent': 'yes'})", { error: 'XPTY0004' }],
    ['serialize(map{})', { error: 'SENR0001' }],
    [
      'serialize((1, 2), parse-xml(\'<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization"><item-separator value="|"/></serialization-parameters>\')/*)',
      '"1|2"',
    ],
    [
      'serialize((1, 2), parse-xml(\'<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization"><indent value="maybe"/></serialization-parameters>\')/*)',
      { error: 'SEPM0017' },
    ],
    [
      'serialize((1, 2), parse-xml(\'<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization"><indent value="no"/><indent value="no"/></serialization-parameters>\')/*)',
      { error: 'SEPM0019' },
    ],
  ],
  'parse-xml': [
    ['parse-xml(\'<?xml version="1.0" encoding="utf-16"?><a>é</a>\')', '<a>é</a>'],
    [
      'parse-xml(\'<!DOCTYPE a [<!ENTITY e "x"><!ATTLIST a i ID #IMPLIED>]><a i="k">&e;</a>\')/id(\'k\')',
      '<a i="k">x</a>',
    ],
    ["parse-xml('<a>')", { error: 'FODC0006' }],
    ["count(parse-xml-fragment('a<b/>c<!--d-->')/node())", '4'],
    ["count(parse-xml-fragment('')/node())", '0'],
    ["parse-xml-fragment('</a>')", { error: 'FODC0006' }],
    ['parse-xml-fragment(\'<?xml version="1.0"?><a/>\')', { error: 'FODC0006' }],
    ["parse-xml('<a/>') is parse-xml('<b/>')", 'false()'],
  ],
};
