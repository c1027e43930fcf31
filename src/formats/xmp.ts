import type { Bytes } from './bytes.js';

// XMP is XML, but a worker and Node have no parser for it. This reads only as deep as a packet's properties.

export interface XmpProperty {
  namespace: string;
  name: string;
  /** As the packet has it: an attribute, or an element with all that is in it. */
  text: string;
}

/** One `rdf:Description`. */
export interface XmpDescription {
  /** The namespaces that are in force, by their prefixes. */
  scope: Map<string, string>;
  properties: XmpProperty[];
}

/** What an element is, from the outside in. The root is `rdf:RDF`. */
type Role = 'wrapper' | 'root' | 'description' | 'property' | 'value';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

/** A comment, raw text or an instruction, or else a tag with its slash, its name and the rest. None can backtrack far. */
const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<(\/?)([^\s<>/"']+)([\s/][^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*)?>/g;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/gy;

/** No real packet is nested deeper, or declares more namespaces. */
const MOST_DEPTH = 64;
const MOST_NAMESPACES = 256;

/** Returns undefined if it is damaged. `usual` are the namespaces of prefixes that a careless writer leaves undeclared. */
export function readXmp(
  packet: Bytes,
  usual: Iterable<[prefix: string, namespace: string]>,
): XmpDescription[] | undefined {
  const text = new TextDecoder().decode(packet);
  const descriptions: XmpDescription[] = [];
  const open: { tag: string; start: number; scope: Map<string, string>; role: Role }[] = [];
  const outermost = new Map([...usual, ['rdf', RDF]]);
  for (const { 0: whole, 1: slash, 2: tag, 3: rest = '', index } of text.matchAll(MARKUP)) {
    if (!tag) continue;
    if (!slash) {
      const parent = open[open.length - 1];
      const attributes = [...rest.matchAll(ATTRIBUTE)];
      const declared = attributes.flatMap(([, name, value]): [string, string][] =>
        name!.startsWith('xmlns:') ? [[name!.slice(6), value!.slice(1, -1)]] : [],
      );
      const inherited = parent?.scope ?? outermost;
      const scope = declared.length > 0 ? new Map([...inherited, ...declared]) : inherited;
      if (open.length > MOST_DEPTH || scope.size > MOST_NAMESPACES) return undefined;
      const role = roleOf(propertyOf(tag, scope, ''), parent?.role);
      open.push({ tag, start: index, scope, role });
      if (role === 'description')
        descriptions.push({ scope, properties: attributes.map(([each, name]) => propertyOf(name!, scope, each)) });
      if (!rest.endsWith('/')) continue;
    }
    const element = open.pop();
    if (element?.tag !== tag) return undefined;
    if (element.role === 'root') return descriptions;
    if (element.role === 'property')
      descriptions[descriptions.length - 1]!.properties.push(
        propertyOf(tag, element.scope, text.slice(element.start, index + whole.length)),
      );
  }
  return undefined;
}

function roleOf({ namespace, name }: XmpProperty, parentRole: Role = 'wrapper'): Role {
  if (parentRole === 'wrapper') return namespace === RDF && name === 'RDF' ? 'root' : 'wrapper';
  return parentRole === 'root' ? 'description' : parentRole === 'description' ? 'property' : 'value';
}

function propertyOf(qualifiedName: string, scope: Map<string, string>, text: string): XmpProperty {
  const [prefix, name = ''] = qualifiedName.split(':');
  return { namespace: scope.get(prefix!) ?? '', name, text };
}

/** What comes before a property's value, and the value, where that is plain text. */
const PLAIN_VALUE = /^(\s[^"']*["']|<[^>]*>)([^"'<]*)/;

/** Empty unless the value is plain text. */
export function valueOf({ text }: XmpProperty): string {
  return PLAIN_VALUE.exec(text)?.[2]!.trim() ?? '';
}

export function withValue(property: XmpProperty, value: string | number): XmpProperty {
  return { ...property, text: property.text.replace(PLAIN_VALUE, (_, opening: string) => opening + value) };
}

/** A packet of these properties, which declares only the namespaces that they use. */
export function writeXmp(descriptions: XmpDescription[]): Bytes {
  const written = descriptions.map(({ scope, properties }) => {
    const texts = properties.map(({ text }) => text);
    const used = new Set(
      texts.flatMap((text) => [...text.matchAll(/[<\s]([\w.-]{1,40}):/g)].map(([, prefix]) => prefix)),
    );
    const declarations = [...scope].flatMap(([prefix, namespace]) =>
      used.has(prefix) && prefix !== 'rdf' ? ` xmlns:${prefix}="${namespace}"` : [],
    );
    const [attributes, elements] = [false, true].map((wanted) =>
      texts.filter((text) => text.startsWith('<') === wanted).join(''),
    );
    return `<rdf:Description rdf:about=""${declarations.join('')}${attributes}>${elements}</rdf:Description>`;
  });
  return new TextEncoder().encode(
    `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="${RDF}">${written.join('')}</rdf:RDF></x:xmpmeta><?xpacket end="w"?>`,
  );
}
