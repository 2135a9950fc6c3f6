/** In a sandbox such as Jest's, `instanceof` misses the errors of the host's own modules and of generated code. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

export function isRangeError(value: unknown): value is RangeError {
  return isError(value) && value.name === 'RangeError';
}
