// Serves a saved model's estimates and tiles on this machine only.
import type { IncomingMessage, RequestListener } from 'node:http';
import { Readable } from 'node:stream';
import type { Command } from 'commander';
import { AquifoldError } from '../../index.js';
import { checkCrs } from '../../io/crs.js';
import { nameOf, print } from './files.js';
import { parseNumbers } from './flags.js';
import { addHelp } from './help.js';
import { listen, parsePort } from './listen.js';
import { note, printWarnings } from './messages.js';
import { openSavedModel } from './open.js';
import { addViewFlags, readView, type ViewFlags } from './tiles/flags.js';

const LOCAL = /^(https?:\/\/)?(([\w-]+\.)*localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

function requestOf(incoming: IncomingMessage): Request {
  const { method, url, headers } = incoming;
  const body = method === 'POST' ? { body: Readable.toWeb(incoming) as ReadableStream, duplex: 'half' } : {};
  return new Request(`http://${headers.host}${url}`, { method, headers: headers as Record<string, string>, ...body });
}

/** A page from elsewhere must not read the model, whether it asks for this address or points a name of its own here. */
function answerWith(handler: (request: Request) => Promise<Response>): RequestListener {
  const refusal = (status: number, code: string, message: string): Response =>
    Response.json({ error: { code, message } }, { status });
  async function answer(incoming: IncomingMessage): Promise<Response> {
    if (!LOCAL.test(incoming.headers.host ?? '') || !incoming.url?.startsWith('/'))
      return refusal(403, 'not-local', 'Ask for a path at localhost or 127.0.0.1.');
    try {
      return await handler(requestOf(incoming));
    } catch {
      return refusal(400, 'bad-request', 'The method or the address of the request cannot be used.');
    }
  }
  return async (incoming, outgoing) => {
    const response = await answer(incoming);
    const { origin = '' } = incoming.headers;
    if (LOCAL.test(origin)) outgoing.setHeader('access-control-allow-origin', origin);
    // The rest of a body that was refused is never read.
    if (response.status >= 400) outgoing.setHeader('connection', 'close');
    outgoing.writeHead(response.status, { ...Object.fromEntries(response.headers), vary: 'origin' });
    outgoing.end(new Uint8Array(await response.arrayBuffer()));
  };
}

async function serve(path: string, flags: ViewFlags & { port?: number; crs?: string }): Promise<void> {
  const [{ createHandler }, { drawingOf }] = await Promise.all([
    import('../map/server/handler.js'),
    import('../map/render-tile.js'),
  ]);
  const model = await openSavedModel(path);
  const view = await readView(flags, flags.crs);
  const handler = createHandler(model, { ...view, origin: false, maxAge: 0 });
  const hasTiles = await drawingOf(model, view).catch((error: Error) => {
    // Any model has estimates, so one without tiles is still served, unless a flag was about tiles.
    if (!(error instanceof AquifoldError) || Object.keys(flags).some((flag) => flag !== 'port')) throw error;
    printWarnings([
      { code: 'no-tiles', message: `There are no tiles. ${error.message.replace('Give crs', 'Give --crs')}`, rows: [] },
    ]);
  });
  const address = await listen(answerWith(handler), flags.port);
  await print(`${address}\n`);
  const paths = ['estimate?x=…&y=…', ...(hasTiles ? ['tiles.json', 'tiles/{z}/{x}/{y}.png'] : [])];
  note([`${nameOf(path)}: a ${model.method} model, at`, ...paths.map((each) => address + each)].join('\n  '));
  note('Only this machine can reach it. Ctrl+C stops it.');
}

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description("Serve a saved model's estimates and web map tiles, on this machine only.")
    .argument('<model>', 'a file from --save, or - for standard input')
    .option('--port <number>', 'the port to listen on (default: any that is free)', parsePort)
    .action(serve);
  addViewFlags(command)
    .option('--exceedance <limit>', 'show the chance of a value above this', parseNumbers)
    .option('--mask <file>', 'polygons to draw within, or hull (default: near the samples)')
    .option('--crs <code>', "a projected model's coordinate system, such as EPSG:28992", checkCrs);
  addHelp(command, {
    examples: {
      'Fit once': 'aquifold estimate wells.csv --value head --save head.model -o head.png',
      'Tiles for QGIS, MapLibre or Leaflet': 'aquifold serve head.model --crs EPSG:32633 --port 8080',
    },
  });
}
