// Serves the workbench's files on this machine only. It computes nothing and takes no data.
import { readdir, readFile } from 'node:fs/promises';
import type { RequestListener } from 'node:http';
import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import { print, writeFolder } from './files.js';
import { addHelp } from './help.js';
import { listen, parsePort } from './listen.js';
import { note } from './messages.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
};
/** A worker takes its policy from a header, not from the page. This one lets it reach no other host. */
const WORKER_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
/** The page draws PNG with the rasterizer of aquifold/plot, which is too large to be in the package twice. */
const SHARED = ['../rasterizer.js', '../rasterizer-notices.txt'];

async function readPage(): Promise<Map<string, Uint8Array>> {
  const folder = new URL('./workbench/', import.meta.url);
  const paths = [...(await readdir(folder)), ...SHARED];
  const read = async (path: string): Promise<[string, Uint8Array]> => [
    basename(path),
    await readFile(new URL(path, folder)),
  ];
  return new Map(await Promise.all(paths.map(read)));
}

/** A request only ever picks among the files that were read at the start, so no path reaches the disk. */
function answerFrom(files: Map<string, Uint8Array>): RequestListener {
  return ({ method, url = '/' }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    const body = files.get(name);
    if (method !== 'GET' && method !== 'HEAD') return void response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    if (!body) return void response.writeHead(404).end('Not found\n');
    response.writeHead(200, {
      'Content-Type': TYPES[extname(name)] ?? 'text/plain; charset=utf-8',
      'Content-Length': body.length,
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
      ...(extname(name) === '.js' && { 'Content-Security-Policy': WORKER_POLICY }),
    });
    response.end(body);
  };
}

async function workbench({ port, output }: { port?: number; output?: string }): Promise<void> {
  const files = await readPage();
  if (output !== undefined) {
    await writeFolder(output, files);
    return note(`Wrote ${files.size} files to ${output}. Any static host can serve them.`);
  }
  await print(`${await listen(answerFrom(files), port)}\n`);
  note('Open that address in a browser. Only this machine can reach it. Ctrl+C stops it.');
}

export function addWorkbench(program: Command): void {
  const command = program
    .command('workbench')
    .description('Serve a page for exploring your files in a browser, on this machine only.')
    .option('--port <number>', 'the port to listen on (default: any that is free)', parsePort)
    .option('-o, --output <folder>', "write the page's files to a new folder instead, for any static host")
    .action(workbench);
  addHelp(command, {
    examples: {
      'Print an address to open': 'aquifold workbench',
      'The same page for your own web server': 'aquifold workbench -o public/workbench',
    },
  });
}
