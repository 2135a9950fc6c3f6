import { bind, emitBinding } from '../emit.js';
import type { Binding, Instruction } from '../model.js';

export function variableInstruction(binding: Binding): Instruction {
  return {
    textOnly: true,
    emit(context) {
      const { unit } = context;
      const { type, code, box } = emitBinding(binding, context);
      const held = unit.hold(code);
      return bind(
        binding.name,
        { type, code: held, box: type === 'text' ? (box ?? unit.variable(undefined)) : undefined },
        context,
      );
    },
  };
}
