// Builds build/site/, a static site of the manual, the API reference and the workbench, with one search over the first two.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Application, Converter, PageEvent } from 'typedoc';
import { load as missingExports } from 'typedoc-plugin-missing-exports';

const OUTPUT = 'build/site';
const WORKBENCH = 'workbench/index.html';
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** The name that users import, for each file of declarations. */
const entries = new Map(
  Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
    .filter(([, { types }]) => types)
    .map(([subpath, { types }]) => [resolve(types.default), posix.join('aquifold', subpath)]),
);

/** The table of contents gives the pages their order, and its headings give them their groups. */
const groups = new Map();
for (const section of readFileSync('docs/README.md', 'utf8').split(/^## /m).slice(1))
  for (const [, path] of section.matchAll(/\]\(([^)#]+\.md)\)/g)) groups.set(`docs/${path}`, section.split('\n')[0]);

const app = await Application.bootstrapWithPlugins({
  // The types of options and results get pages even where users cannot import them by name.
  plugin: [missingExports],
  internalModule: 'Other types',
  excludeExternals: true,
  name: 'Aquifold',
  entryPoints: [...entries.keys()],
  tsconfig: 'site/tsconfig.json',
  readme: 'README.md',
  projectDocuments: ['docs/README.md', ...groups.keys()],
  groupOrder: ['Contents', ...new Set(groups.values()), 'Modules', 'Functions', '*'],
  sort: ['documents-first', 'alphabetical-ignoring-documents'],
  useFirstParagraphOfCommentAsSummary: true,
  navigation: { includeGroups: true, includeFolders: false },
  navigationLinks: { Workbench: WORKBENCH },
  searchInDocuments: true,
  searchInComments: true,
  // Without this, the many interfaces that inherit one property would crowd the manual out of the results.
  searchGroupBoosts: { ...Object.fromEntries([...groups.values()].map((group) => [group, 25])), Functions: 10 },
  highlightLanguages: ['js', 'ts', 'sh', 'html', 'json'],
  customCss: 'site/style.css',
  disableSources: true,
  skipErrorChecking: true,
  headings: { readme: false, document: false },
  hideGenerator: true,
  validation: { notExported: false },
});

app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.fileName;
  if (file) reflection.name = entries.get(resolve(file)) ?? reflection.name;
});
app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, document) => {
  const page = relative('.', document.project.files.getReflectionPath(document)).replaceAll(sep, '/');
  document.name = /^# (.*)/.exec(readFileSync(page, 'utf8'))[1];
  document.frontmatter.group = groups.get(page) ?? 'Contents';
});
// On the page of the API, every name leads to its reference. Elsewhere only those with a capital do, since plain words
// such as `facies` and `interpolate` also stand for other things.
app.renderer.on(PageEvent.END, (page) => {
  if (!page.model.isDocument()) return;
  const exported = [...entries.values()].flatMap((entry) => page.project.getChildByName([entry]).children);
  page.contents = page.contents.replace(/<a [^]*?<\/a>|<code>(\w+)<\/code>/g, (markup, name) => {
    const target = exported.find((each) => each.name === name);
    if (!target || !(/[A-Z]/.test(name) || page.model.name === 'The API')) return markup;
    return `<a href="${app.renderer.router.relativeUrl(page.model, target)}">${markup}</a>`;
  });
});
// TypeDoc leaves the links of its toolbar as they are given, but pages lie at two depths.
app.renderer.on(PageEvent.END, (page) => {
  const workbench = posix.relative(posix.dirname(page.url), WORKBENCH);
  page.contents = page.contents.replaceAll(`href="${WORKBENCH}"`, `href="${workbench}"`);
});

const project = await app.convert();
app.validate(project);
await app.generateDocs(project, OUTPUT);
execFileSync(process.execPath, ['dist/cli.js', 'workbench', '-o', `${OUTPUT}/workbench`], { stdio: 'inherit' });
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
