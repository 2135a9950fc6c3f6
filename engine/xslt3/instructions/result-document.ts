import { js } from '../../codegen/code.js';
import { NOTHING } from '../../xdm/sequence-type.js';
import { fixedText, Nothing, Primitive, Reference, text } from '../../xpath3/expressions/basic.js';
import { Let } from '../../xpath3/expressions/control.js';
import { Variable } from '../../xpath3/expressions/expression.js';
import { SERIALIZATION_ATTRIBUTES } from '../../xpath3/serialize/parameters.js';
import { characterMapsIn, withCheckedAttribute } from '../link/output.js';
import { dynamicOf, Effect, internal, OPAQUE, type Reader, templateIn, withHidden } from './context.js';

export const readResultDocument: Reader = (context, body) => {
  const { site, host } = context;
  const names = SERIALIZATION_ATTRIBUTES.filter((name) => site.has(name === 'version' ? 'output-version' : name));
  const values = names.map((name) => {
    const value = templateIn(context, name === 'version' ? 'output-version' : name) ?? new Nothing();
    const fixed = fixedText(value);
    if (fixed !== undefined) withCheckedAttribute({}, site, name, fixed);
    return value;
  });
  const settings = { formats: [...host.outputs], names, characters: characterMapsIn(site, host) };
  const operands = [
    dynamicOf(context),
    templateIn(context, 'href') ?? text(''),
    templateIn(context, 'format') ?? new Nothing(),
    templateIn(context, 'parameter-document') ?? new Nothing(),
    ...values,
  ];
  const open = new Primitive(
    OPAQUE,
    operands,
    (e, dynamic, href, format, document, ...given) =>
      js`${e.unit.instance('ResultInstruction', context.callSite(e), e.data(settings))}.open(${dynamic},${href},${format},${document},[${given}])`,
    { isCreative: true },
  );
  const result = new Variable(OPAQUE);
  const content = withHidden(
    context,
    '#dynamic',
    internal([new Reference(result)], (_, opened) => js`${opened}.dynamic`),
    (inner) => body(inner),
  );
  const write = new Effect(NOTHING, [new Reference(result), content], (e, opened, inner) => {
    e.writingTo(js`${e.as(opened, 'item')}.out`, () => e.push(inner));
    e.blame();
    e.emit(js`${e.as(opened, 'item')}.close();`);
  });
  return new Let(result, open, write, true);
};
