/** The page's styles, in the dashboard's colours. */
export const STYLE = `
:root { color-scheme: light dark; --page: #f4f6f8; --surface: #fff; --border: #e1e6eb; --text: #141c26; --muted: #566372;
  --look0: #d06f00; --look1: #8a63c9; --look2: #4c63e6; --look3: #dc2f45; --look4: #0b8a7c; --look5: #566372; }
@media (prefers-color-scheme: dark) {
  :root { --page: #0c1117; --surface: #141b24; --border: #26313e; --text: #e8edf3; --muted: #9baaba;
    --look0: #ffab40; --look1: #b392f0; --look2: #7aa2ff; --look3: #ff6072; --look4: #2fc2aa; --look5: #9baaba; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; }
main { max-width: 64rem; margin: auto; padding: clamp(1.25rem, 4vw, 3rem) clamp(.6rem, 3vw, 1.5rem); display: grid;
  grid-template-columns: minmax(0, 1fr); gap: 1rem; }
h1 { margin: 0; font-size: clamp(1.6rem, 5vw, 2.2rem); line-height: 1.2; letter-spacing: -.02em; }
h2 { margin: 0; font-size: 1.2rem; }
p, section > ul:not(.legend) { max-width: 48rem; margin: .5rem 0; }
section > ul:not(.legend) { padding-left: 1.2rem; }
section > p, header p, dt { color: var(--muted); }
section, .facts div { padding: clamp(.8rem, 3vw, 1.4rem); background: var(--surface); border: 1px solid var(--border);
  border-radius: 12px; break-inside: avoid; }
.facts { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: 1rem; margin: 0; }
.facts div { display: flex; flex-direction: column-reverse; justify-content: flex-end; }
dt { font-size: .875rem; }
dd { margin: 0; font-size: 1.7rem; font-weight: 650; letter-spacing: -.02em; }
dd small { font-size: .875rem; font-weight: 400; letter-spacing: 0; color: var(--muted); white-space: nowrap; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 20rem), 1fr)); gap: 1rem 2.5rem; }
figure { max-width: 34rem; margin: 0; }
figcaption { margin-bottom: .3rem; font-weight: 600; font-size: .9rem; }
figure svg { display: block; width: 100%; }
text { fill: var(--muted); font-size: 12px; }
.legend { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; margin: .8rem 0; padding: 0; list-style: none; font-size: .875rem; }
.legend svg { width: 26px; margin-right: .4rem; }
${[0, 1, 2, 3, 4, 5].map((n) => `.look${n} { color: var(--look${n}); fill: currentColor; }`).join('\n')}
.line, .whisker { fill: none; stroke: currentColor; stroke-width: 1.6; }
.whisker { stroke-width: 1; opacity: .75; }
.grid { stroke: var(--border); }
.target { stroke: var(--text); stroke-dasharray: 5 4; }
summary { margin-top: .4rem; color: var(--muted); font-size: .875rem; cursor: pointer; }
.scroll { margin: .6rem 0; overflow-x: auto; background: linear-gradient(to left, var(--surface) 50%, transparent) right / 3rem 100%
  no-repeat local, linear-gradient(to left, #8886, transparent) right / 1rem 100% no-repeat; }
table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem .6rem; border-bottom: 1px solid var(--border); text-align: right; }
td { white-space: nowrap; }
tbody th { min-width: 9rem; font-weight: 400; }
thead th { vertical-align: bottom; font-weight: 600; }
tr > :first-child { padding-left: 0; text-align: left; }
code { overflow-wrap: anywhere; }
`;
