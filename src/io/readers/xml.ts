// XML as a tree, where a runtime has no DOMParser.
import { DOMParser, type Document, type Element } from '@xmldom/xmldom';

export function parseXml(text: string): Document {
  const onError = (level: string, message: string): void => {
    if (level === 'fatalError') throw new Error(message);
  };
  // Google Earth writes prefixes that it does not declare.
  const xmlns = { gx: 'gx', xsi: 'xsi', atom: 'atom', kml: 'kml' };
  return new DOMParser({ onError, xmlns }).parseFromString(text.trimStart(), 'text/xml');
}

export const childrenOf = (parent: Element, name: string): Element[] =>
  Array.from(parent.childNodes).filter((child) => child.nodeName === name) as Element[];
