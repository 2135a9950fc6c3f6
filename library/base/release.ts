/** The build defines it as a digest of the sources. */
declare const BUILD_ID: string | undefined;

/** Differs between any two builds whose generated code may differ. Undefined when the sources are run unbuilt. */
export const RELEASE: string | undefined = typeof BUILD_ID === 'string' ? BUILD_ID : undefined;
