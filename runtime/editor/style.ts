export const ROW_HEIGHT = 60;
export const VISIBLE_ROWS = 9;

export const WARNING_COLOR = '#ffc66d';

export const BANNER_STYLE = `position: absolute; top: 56px; left: 50%; transform: translateX(-50%); width: max-content; max-width: 80%;
  padding: 8px 12px; border-radius: var(--radius); background: ${WARNING_COLOR}; color: black; pointer-events: none;`;

/** Colours and fonts are the editor's own. */
export const STYLE = `
#backlot-pane h3 { margin: 24px 0 8px; font-size: var(--font-size); font-weight: normal; color: rgba(255, 255, 255, 0.54); }
#backlot-pane ul { margin: 0; padding: 0; list-style: none; }
#backlot-pane section > input { width: 100%; }
.backlot-lines { max-height: 160px; overflow-y: auto; overflow-wrap: anywhere; font: var(--font-size-small) / 20px var(--font-family-mono); }
.backlot-findings { max-height: 240px; overflow-y: auto; }
.backlot-findings button { display: block; width: 100%; padding: 6px 0; border: 0; border-bottom: 1px solid var(--border-color); background: none;
  color: inherit; font: inherit; text-align: left; overflow-wrap: anywhere; }
.backlot-findings button:enabled { cursor: pointer; }
.backlot-findings small { display: block; color: var(--theme); font-size: var(--font-size-small); }
.backlot-lines li + li { margin-top: 6px; }
.backlot-jobs li, .backlot-overrides li { display: flex; gap: 8px; padding: 4px 0; overflow-wrap: anywhere; }
.backlot-jobs b, .backlot-overrides b { flex: none; min-width: 44px; }
.backlot-jobs div, .backlot-overrides span { flex: 1; min-width: 0; }
.backlot-jobs a { display: block; color: var(--theme); }
.backlot-jobs p { margin: 4px 0 0; font-size: var(--font-size-small); line-height: 18px; }
.backlot-jobs progress { width: 100%; accent-color: var(--theme); }
.backlot-jobs small, .backlot-failure { color: ${WARNING_COLOR}; }
.backlot-overrides { max-height: 200px; overflow-y: auto; }
.backlot-overrides li { align-items: center; }
.backlot-overrides small { color: rgba(255, 255, 255, 0.54); }
.backlot-entries { margin-top: 8px; max-height: ${ROW_HEIGHT * VISIBLE_ROWS}px; overflow-y: auto; overflow-anchor: none; }
.backlot-entry { display: flex; align-items: center; gap: 8px; height: ${ROW_HEIGHT}px; border-bottom: 1px solid var(--border-color); }
.backlot-preview { flex: none; display: grid; place-items: center; width: 44px; height: 44px; overflow: hidden; border-radius: var(--radius);
  background: var(--background-color); color: var(--theme); font: 11px var(--font-family-mono); text-decoration: none; }
.backlot-preview > * { width: 44px; height: 44px; object-fit: contain; }
.backlot-facts { flex: 1; min-width: 0; line-height: 16px; }
.backlot-facts > * { display: block; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.backlot-facts small { font-size: var(--font-size-small); color: rgba(255, 255, 255, 0.54); }
`;
