/** The JSON form of POST /transform. */
export interface TransformRequest {
  source: string;
  stylesheet?: string;
  params: Record<string, string>;
  from: string;
}

/** Reads a `name=value` on each line. The first `=` outside the braces of a `{uri}name` ends the name. */
export function parametersOf(text: string): Record<string, string> {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  return Object.fromEntries(
    lines.map((line) => {
      const [, name, value = ''] = /^((?:\s*\{[^}]*\})?[^=]*)(?:=(.*))?$/s.exec(line) as string[];
      return [name.trim(), value];
    }),
  );
}

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** For a POSIX shell. The body is a quoted here-document of one line, so the shell expands nothing and sets no limit. */
export function curlCommand(url: string, request: TransformRequest, needsToken: boolean): string {
  const token = needsToken ? ' -H "Authorization: Bearer $XSLTKIT_TOKEN"' : '';
  const command = `curl --fail-with-body -g ${shellWord(url)}${token} -H 'Content-Type: application/json'`;
  return `${command} --data-binary @- <<'END'\n${JSON.stringify(request)}\nEND\n`;
}
