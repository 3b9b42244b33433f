import { markup } from "./markup";

/** The colours are those of `app/globals.css`. The radio buttons filter the cases, so the report needs no script. */
export const STYLE = markup`
:root { color-scheme: light dark; --page: #fff; --subtle: #f5f5f6; --line: #e6e6e9; --ink: #1a1a1e; --muted: #666671;
  --accent: #4f46e5; --pass: #15803d; --fail: #c2262e; --error: #a84c07; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #141416; --subtle: #202025; --line: #2a2a30; --ink: #ececef; --muted: #a0a0ac;
    --accent: #a5a0ff; --pass: #5fd38d; --fail: #ff8b8b; --error: #f0a94f; }
}
* { box-sizing: border-box; margin: 0; }
body { max-width: 1040px; margin: auto; padding: 40px min(20px, 3vw); background: var(--page); color: var(--ink);
  font: 14px/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere; print-color-adjust: exact; }
h1 { margin: 8px 0 2px; font-size: 22px; font-weight: 600; letter-spacing: -0.01em; }
h2, h3 { font-size: inherit; font-weight: 500; }
.muted, h2 { color: var(--muted); }
.note { margin-top: 8px; color: var(--error); }
.pass, .better { color: var(--pass); } .fail, .worse { color: var(--fail); } .error { color: var(--error); }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(260px, 1fr)); gap: 12px; }
.cards { margin: 20px 0; }
.card { padding: 16px; border: 1px solid var(--line); border-radius: 12px; --bar: var(--muted); }
.card:last-child { --bar: var(--accent); }
.card b { margin-right: 6px; font-size: 26px; font-weight: 600; }
.bar { position: relative; height: 6px; margin: 10px 0 12px; border-radius: 3px; background: var(--subtle); }
.bar * { position: absolute; border-radius: 3px; background: var(--bar); }
.interval { height: 6px; opacity: 0.35; } .rate { top: -3px; width: 3px; height: 12px; margin-left: -1.5px; }
.tools { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: center; justify-content: space-between; }
.filters { display: flex; flex-wrap: wrap; padding: 2px; border-radius: 8px; background: var(--subtle); }
.filters label { padding: 3px 10px; border-radius: 6px; color: var(--muted); font-weight: 500; cursor: pointer; }
.filters input { position: absolute; opacity: 0; }
.filters label:has(:checked) { background: var(--page); color: var(--ink); box-shadow: 0 0 0 1px var(--line); }
.filters label:has(:focus-visible), summary:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body:has(#worse:checked) details:not(.is-worse), body:has(#better:checked) details:not(.is-better),
body:has(#fail:checked) details:not(.is-fail), body:has(#error:checked) details:not(.is-error) { display: none; }
.row { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); grid-auto-flow: column;
  grid-auto-columns: 96px; gap: 12px; padding: 9px 10px; }
.head { margin-top: 12px; } .head, details { border-bottom: 1px solid var(--line); }
details { content-visibility: auto; contain-intrinsic-size: auto 40px; }
summary { cursor: pointer; } summary::-webkit-details-marker { display: none; }
summary:hover, [open] > summary { background: var(--subtle); }
details:not([open]) .line { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.mark { display: inline-block; width: 16px; height: 16px; margin-right: 4px; border: 1px solid; border-radius: 50%;
  font: 600 10px/14px system-ui, sans-serif; text-align: center; vertical-align: 1px; }
.case { padding: 4px 10px 16px; } .text { white-space: pre-wrap; }
.case h3 { margin: 12px 0 4px; } .case ul { margin-top: 4px; padding: 0; list-style: none; }
.case li { padding-left: 24px; } .case li .mark { margin: 0 8px 0 -24px; }
.answer { padding: 8px 10px; border-radius: 8px; background: var(--subtle); }
@media (max-width: 640px) {
  .row { grid-template-columns: minmax(0, 1fr); grid-auto-columns: 60px; gap: 6px; }
  .expected, .change { display: none; } details:not([open]) .line { white-space: normal; }
}
@media print { .filters { display: none; } details { content-visibility: visible; break-inside: avoid; } }
`;
