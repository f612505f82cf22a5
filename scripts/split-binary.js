// Cuts the compiled program into modules that share one memory. Each function goes to the lowest module that all of
// its users build on, so no code is there twice, and the numbers are those of the uncut program.
import { lineageOf, moduleOf, ROOT } from './binary-modules.js';

const REFERENCE = /\((?:call|global\.get|global\.set) (\$"[^"]*"|\$[^\s()]+)/g;
const referencesIn = (text) => [...text.matchAll(REFERENCE)].map(([, name]) => name);
const moduleOfName = (name) => moduleOf(name.split('/')[1]);

/**
 * A virtual call names every override, so kriging would hold cokriging's code. Before optimization, this keeps apart
 * each override from another module, with its dispatcher and its class's constructor, and marks them as exports.
 */
export function markOverrides(binaryen, module, keepApart) {
  let marked = 0;
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name: dispatcher, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    if (!/^assembly\/.*@override$/.test(dispatcher)) continue;
    for (const reference of new Set(referencesIn(binaryen.emitText(body)))) {
      const method = reference.slice(1).replaceAll('"', '');
      const constructor = method.replace(/#.*/, '#constructor');
      if (moduleOfName(method) === moduleOfName(dispatcher) || !module.getFunction(constructor)) continue;
      for (const [role, name] of Object.entries({ dispatcher, method, constructor })) {
        keepApart(name);
        module.addFunctionExport(name, `${role}:${marked}`);
      }
      marked++;
    }
  }
}

/** From Binaryen's text, in which only the top-level forms are indented by one space. */
function readProgram(text) {
  const forms = text.slice(0, text.lastIndexOf(')')).split(/\n (?=\()/);
  const formsOf = (kind) => forms.filter((form) => form.startsWith(`(${kind} `));
  const items = new Map(
    [...formsOf('global'), ...formsOf('func')].map((form) => {
      const [, kind, name, type] = form.match(/^\((\w+) (\$"[^"]*"|\S+)( \(mut \w+\)| \w+|.*)/);
      return [name, { form, kind, name, type, uses: new Set(referencesIn(form)) }];
    }),
  );
  const exported = new Map(
    formsOf('export').map((form) => {
      const [, label, name] = form.match(/^\(export "([^"]+)" \(\w+ (.*)\)\)/);
      return [label, items.get(name)];
    }),
  );
  const overrides = [];
  for (let index = 0; exported.has(`method:${index}`); index++) {
    const [dispatcher, method, constructor] = ['dispatcher', 'method', 'constructor'].map((role) =>
      exported.get(`${role}:${index}`),
    );
    // An override can be reached only where its class can be made.
    dispatcher.uses.delete(method.name);
    constructor.uses.add(method.name);
    overrides.push({ dispatcher, method });
  }
  return { formsOf, items, exported, overrides };
}

/** Gives each item that is in use the `lineage` of its module, and the module's name as `home`. */
function place({ formsOf, items, exported, overrides }, folderOfExport) {
  const reach = (item, lineage) => {
    const shared = item.lineage?.filter((name) => lineage.includes(name)) ?? lineage;
    if (shared.length === item.lineage?.length) return;
    Object.assign(item, { lineage: shared, home: shared.at(-1) });
    for (const name of item.uses) reach(items.get(name), shared);
  };
  for (const [label, folder] of folderOfExport) reach(exported.get(label), lineageOf(moduleOf(folder)));
  for (const form of [...formsOf('start'), ...formsOf('elem')])
    for (const name of form.match(/\$[^\s()]+/g)) if (items.has(name)) reach(items.get(name), [ROOT]);
  for (const { method } of overrides) if (!method.home) reach(method, lineageOf(moduleOfName(method.name)));
}

/** Stands for an override in its dispatcher's module, and calls it through the table. */
function forwarder({ name, type }, slot) {
  const parameters = [...type.matchAll(/\(param (\S+)/g)].map(([, local]) => `(local.get ${local})`).join(' ');
  return `(func ${name}${type} (call_indirect${type.replace(/\$\S+ /g, '')} ${parameters} (i32.const ${slot})))`;
}

/** Returns each module as `{ name, parent, text, exports }`, parents first. Modules that would be empty are left out. */
export function splitBinary(text, folderOfExport) {
  const program = readProgram(text);
  const { formsOf, items, exported } = program;
  place(program, folderOfExport);
  const placed = [...items.values()].filter(({ home }) => home);
  const lineages = new Map(placed.map(({ home, lineage }) => [home, lineage]));
  const overrides = program.overrides.filter(({ dispatcher }) => dispatcher.home);
  const late = overrides.filter(({ dispatcher, method }) => !dispatcher.lineage.includes(method.home));
  for (const { dispatcher, method } of overrides)
    if (dispatcher.lineage.includes(method.home)) dispatcher.uses.add(method.name);

  const firstSlot = Number(formsOf('table')[0]?.split(' ')[2] ?? 0);
  const slots = [...new Set(late.map(({ method }) => method))];
  const slotOf = (method) => firstSlot + slots.indexOf(method);
  const table = `(table $0 ${firstSlot + slots.length} funcref)`;
  const importsOf = (home) =>
    new Set(
      placed
        .filter((item) => item.home === home)
        .flatMap(({ uses }) => [...uses].map((name) => items.get(name)))
        .filter((item) => item.home !== home),
    );
  const shared = [...new Set([...lineages.keys()].flatMap((home) => [...importsOf(home)]))];

  const describe = ([name, lineage]) => {
    const isHere = ({ home }) => home === name;
    const exports = [...folderOfExport.keys()].filter((label) => isHere(exported.get(label)));
    const exportAs = (label, item) => `(export "${label}" (${item.kind} ${item.name}))`;
    const forwarded = new Set(late.filter(({ dispatcher }) => isHere(dispatcher)).map(({ method }) => method));
    const forms = [
      ...formsOf('type'),
      ...[...importsOf(name)].map(
        (item) => `(import "" "${shared.indexOf(item)}" (${item.kind} ${item.name}${item.type}))`,
      ),
      ...(name === ROOT
        ? [table, ...['memory', 'data', 'elem', 'start'].flatMap(formsOf)]
        : ['(import "" "memory" (memory $0 1))', `(import "" "table" ${table})`]),
      ...(name === ROOT ? ['(export "memory" (memory $0))', '(export "table" (table $0))'] : []),
      ...placed.filter(isHere).map(({ form }) => form),
      ...[...forwarded].map((method) => forwarder(method, slotOf(method))),
      ...slots.filter(isHere).map((method) => `(elem (i32.const ${slotOf(method)}) ${method.name})`),
      ...shared.filter(isHere).map((item) => exportAs(shared.indexOf(item), item)),
      ...exports.map((label) => exportAs(label, exported.get(label))),
    ];
    const parent = lineage.slice(0, -1).findLast((ancestor) => lineages.has(ancestor));
    return { name, parent, text: `(module\n${forms.join('\n')})`, exports };
  };
  return [...lineages].sort(([, first], [, second]) => first.length - second.length).map(describe);
}
