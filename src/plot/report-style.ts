import { FONT_FAMILY, INK, MUTED } from './markup.js';

export const REPORT_STYLE = `
body { max-width: 1160px; margin: 0 auto; padding: 32px 20px; font: 15px/1.55 ${FONT_FAMILY}; color: ${INK}; background: #fff; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 28px; line-height: 1.25 }
h2 { margin: 36px 0 12px; padding-bottom: 6px; border-bottom: 1px solid #dde2e7; font-size: 19px; break-after: avoid }
p { max-width: 90ch }
header p { margin: 4px 0 0; color: ${MUTED} }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-top: 14px; font-size: 14px }
a { color: #00629b }
figure { margin: 16px 0; break-inside: avoid }
figure > svg, .film svg { display: block; max-width: 100%; height: auto }
.film { position: relative; display: grid; grid-template-columns: repeat(auto-fill, minmax(104px, 1fr)); gap: 4px }
.film > div { grid-area: 1 / 1 / 2 / -1; min-width: 0; visibility: hidden }
.film > input { position: absolute; bottom: 0; opacity: 0 }
.film > label { padding: 3px 6px; border-radius: 4px; background: #f3f5f7; font-size: 13px; text-align: center; cursor: pointer }
.film > :checked + label { background: #00629b; color: #fff }
.film > :focus-visible + label { outline: 2px solid ${INK} }
.film > :checked:not(:first-child) + label + div { visibility: visible }
@media screen and (prefers-reduced-motion: no-preference) { .film > :first-child:checked ~ div { animation: var(--film) } }
@media print, (prefers-reduced-motion: reduce) { .film > :first-child:checked ~ div:last-child { visibility: visible } }
figcaption, footer { margin-top: 6px; font-size: 13px; color: ${MUTED} }
footer { margin-top: 40px }
dl { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0 }
dl div { padding: 10px 16px; border-radius: 6px; background: #f3f5f7 }
dt { font-size: 12px; color: ${MUTED} }
dd { margin: 0; font-size: 17px; font-weight: 600 }
.table { width: fit-content; max-width: 100%; overflow: auto }
.long { max-height: 560px }
table { border-collapse: collapse; font-size: 14px; overflow-wrap: normal }
th, td { padding: 5px 14px; border-bottom: 1px solid #e8ebee; text-align: left; vertical-align: top }
th { position: sticky; top: 0; background: #f3f5f7 }
.number { text-align: right; font-variant-numeric: tabular-nums }
pre, code { font: 13px/1.5 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace }
pre { padding: 12px 16px; border-radius: 6px; background: #f3f5f7; white-space: pre-wrap }
.warnings { padding: 0; list-style: none }
.warnings li { margin: 8px 0; padding: 8px 14px; border-left: 4px solid #e69f00; background: #fdf6e7 }
.warnings code { color: ${MUTED} }
@media print { nav { display: none } .long { max-height: none } }
`;
