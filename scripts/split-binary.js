// Cuts the compiled program into modules that share one memory. Each function goes to the lowest module that all of
// its users build on, so no code is there twice, and the numbers are those of the uncut program.
import { lineageOf, moduleOf, parentsOf, ROOT } from './binary-modules.js';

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
    overrides.push(method);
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
  for (const [label, folder] of folderOfExport) reach(exported.get(label), lineageOf(moduleOf(folder, label)));
  for (const form of [...formsOf('start'), ...formsOf('elem')])
    for (const name of form.match(/\$[^\s()]+/g)) if (items.has(name)) reach(items.get(name), [ROOT]);
  for (const method of overrides) if (!method.home) reach(method, lineageOf(moduleOfName(method.name)));
  // A module with two parents may share a function with one of them, which then cannot call into the other.
  const callsAstray = ({ home, uses }) =>
    home && [...uses].some((name) => !lineageOf(home).includes(items.get(name).home));
  for (let item; (item = [...items.values()].find(callsAstray));)
    for (const name of item.uses) reach(items.get(name), lineageOf(item.home));
}

/**
 * Makes the calls of these functions go through the table. Importing them would do too, but engines compile a wrapper
 * for each kind of import, which costs a millisecond a module.
 */
function callThroughTable(form, slots, isElsewhere) {
  const call = /^( +)\(call (\$"[^"]*"|\$[^\s()]+)(?:\)$|(\n[\s\S]*?)\n\1\)$)/gm;
  return form.replace(call, (_, indent, name, operands = '') => {
    const inner = callThroughTable(operands, slots, isElsewhere);
    const slot = slots.findIndex((item) => item?.name === name);
    if (slot < 0 || !isElsewhere(slots[slot])) return `${indent}(call ${name}${inner})`;
    return `${indent}(call_indirect${slots[slot].type.replace(/\$\S+ /g, '')}${inner} (i32.const ${slot}))`;
  });
}

/**
 * Returns each module as `{ name, parents, text, exports }`, parents first. Modules that would be empty are left out. An
 * export is named by its position in its module's `exports`, which is shorter.
 */
export function splitBinary(text, folderOfExport) {
  const program = readProgram(text);
  const { formsOf, items, exported } = program;
  place(program, folderOfExport);
  const placed = [...items.values()].filter(({ home }) => home);
  const homes = new Set(placed.map(({ home }) => home));
  const names = [...new Set([...homes].flatMap(lineageOf))].filter((name) => homes.has(name));
  const filledParents = (name) =>
    parentsOf(name).flatMap((parent) => (homes.has(parent) ? parent : filledParents(parent)));

  const foreignTo = ({ form, home }) =>
    referencesIn(form)
      .map((name) => items.get(name))
      .filter((item) => item.home !== home);
  const shared = [...new Set(placed.flatMap(foreignTo))];
  const sharedBy = (name, kind) => shared.filter((item) => item.home === name && item.kind === kind);
  // The compiler's own table comes first, if the program has functions as values.
  const slots = [
    ...new Array(Number(formsOf('table')[0]?.split(' ')[2] ?? 0)),
    ...names.flatMap((name) => sharedBy(name, 'func')),
  ];
  const table = `(table $0 ${slots.length} funcref)`;
  const labels = [...folderOfExport.keys()];

  return names.map((name) => {
    const exports = labels.filter((label) => exported.get(label).home === name);
    // With the exports first, all modules have the same list of them, which costs nothing after gzip.
    const own = [...new Set([...exports.map((label) => exported.get(label)), ...placed])].filter(
      ({ home }) => home === name,
    );
    const functions = sharedBy(name, 'func');
    const globals = [...new Set(own.flatMap(foreignTo))].filter(({ kind }) => kind === 'global');
    const forms = [
      ...formsOf('type'),
      ...globals.map((item) => `(import "" "g${shared.indexOf(item)}" (global ${item.name}${item.type}))`),
      ...(name === ROOT
        ? [table, ...['memory', 'data', 'elem', 'start'].flatMap(formsOf)]
        : ['(import "" "memory" (memory $0 1))', `(import "" "table" ${table})`]),
      ...(name === ROOT ? ['(export "memory" (memory $0))', '(export "table" (table $0))'] : []),
      ...own.map(({ form }) => callThroughTable(form, slots, ({ home }) => home !== name)),
      functions.length > 0 &&
        `(elem (i32.const ${slots.indexOf(functions[0])}) ${functions.map((item) => item.name).join(' ')})`,
      ...sharedBy(name, 'global').map((item) => `(export "g${shared.indexOf(item)}" (global ${item.name}))`),
      ...exports.map((label, number) => `(export "${number}" (func ${exported.get(label).name}))`),
    ];
    return { name, parents: filledParents(name), text: `(module\n${forms.filter(Boolean).join('\n')})`, exports };
  });
}
