// The parts that are used of libraries that bring no types.
declare module 'shpjs' {
  export function parseShp(shp: Uint8Array): unknown[];
  export function parseDbf(dbf: Uint8Array, encoding: string): Record<string, unknown>[];
}

declare module 'sql.js/dist/sql-wasm-browser.js' {
  export interface Database {
    prepare(sql: string): { step(): boolean; getAsObject(): Record<string, unknown>; free(): void };
    close(): void;
  }
  export default function start(settings: {
    wasmBinary: Uint8Array;
  }): Promise<{ Database: new (bytes: Uint8Array) => Database }>;
}

declare module 'saxen' {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): void;
    on(event: 'closeTag' | 'cdata', listener: (text: string) => void): void;
    on(event: 'text', listener: (text: string, decode: Decode) => void): void;
    write(xml: string): void;
    end(): void;
  }
}

declare module 'lerc' {
  const Lerc: {
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: { buffer: ArrayBuffer }[]; mask?: Uint8Array | null };
  };
  export default Lerc;
}
