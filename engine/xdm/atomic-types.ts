export const SCHEMA_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

/** The atomic types of a basic processor. Each is followed at once by all those that derive from it. */
export enum Type {
  AnyAtomic,
  Untyped,
  AnyUri,
  String,
  NormalizedString,
  Token,
  Language,
  NmToken,
  Name,
  NcName,
  Id,
  IdRef,
  Entity,
  Boolean,
  /** The union of the three types of number. It is no value's own type. */
  Numeric,
  Double,
  Float,
  Decimal,
  Integer,
  NonPositiveInteger,
  NegativeInteger,
  Long,
  Int,
  Short,
  Byte,
  NonNegativeInteger,
  PositiveInteger,
  UnsignedLong,
  UnsignedInt,
  UnsignedShort,
  UnsignedByte,
  Duration,
  YearMonthDuration,
  DayTimeDuration,
  DateTime,
  DateTimeStamp,
  Date,
  Time,
  GYearMonth,
  GYear,
  GMonthDay,
  GDay,
  GMonth,
  HexBinary,
  Base64Binary,
  QName,
  Notation,
  /** It has no values. */
  Error,
}

/** In the order of `Type`. The types in brackets derive from the one before the bracket. */
const HIERARCHY = `anyAtomicType (
  untypedAtomic anyURI
  string ( normalizedString ( token ( language NMTOKEN Name ( NCName ( ID IDREF ENTITY ) ) ) ) )
  boolean
  numeric ( double float decimal ( integer (
    nonPositiveInteger ( negativeInteger )
    long ( int ( short ( byte ) ) )
    nonNegativeInteger ( positiveInteger unsignedLong ( unsignedInt ( unsignedShort ( unsignedByte ) ) ) ) ) ) )
  duration ( yearMonthDuration dayTimeDuration )
  dateTime ( dateTimeStamp ) date time gYearMonth gYear gMonthDay gDay gMonth
  hexBinary base64Binary QName NOTATION error )`;

const NAMES: string[] = [];
const BASES: Type[] = [];
/** The last type that derives from each. */
const LASTS: Type[] = [];

function readHierarchy(): void {
  const open: Type[] = [];
  for (const word of HIERARCHY.split(/\s+/)) {
    if (word === '(') open.push(NAMES.length - 1);
    else if (word === ')') LASTS[open.pop() as Type] = NAMES.length - 1;
    else {
      BASES.push(open.at(-1) ?? Type.AnyAtomic);
      LASTS.push(NAMES.length);
      NAMES.push(word);
    }
  }
}
readHierarchy();

/** The local names, by type. */
export const TYPE_NAMES: readonly string[] = NAMES;

export const typeName = (type: Type): string => `xs:${NAMES[type]}`;

export function typeNamed(local: string): Type | undefined {
  const type = NAMES.indexOf(local);
  return type < 0 ? undefined : type;
}

export const baseOf = (type: Type): Type => BASES[type];

/** Whether `type` is `base` or derives from it. */
export const derivesFrom = (type: Type, base: Type): boolean => type >= base && type <= LASTS[base];

export const hasSubtypes = (type: Type): boolean => LASTS[type] > type;
export const isNumericType = (type: Type): boolean => type >= Type.Numeric && type <= Type.UnsignedByte;
export const isIntegerType = (type: Type): boolean => type >= Type.Integer && type <= Type.UnsignedByte;

/** Whether its values are texts: strings, URIs and untyped values. */
export const isTextType = (type: Type): boolean => type >= Type.Untyped && type <= Type.Entity;

export function commonBase(left: Type, right: Type): Type {
  let base = left;
  while (!derivesFrom(right, base)) base = BASES[base];
  return base;
}

/** xs:integer counts as primitive here, as it does in casts. */
export function primitiveOf(type: Type): Type {
  if (isIntegerType(type)) return Type.Integer;
  let primitive = type;
  while (BASES[primitive] !== Type.AnyAtomic && BASES[primitive] !== Type.Numeric) primitive = BASES[primitive];
  return primitive;
}
