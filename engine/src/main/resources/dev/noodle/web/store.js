// What this browser remembers about a project: drafts, viewed files and choices.

const prefix = `noodle ${document.documentElement.dataset.project} `;

// Holds what the browser refused to store, for as long as the page is open.
const unsaved = new Map();

export function recall(key, otherwise) {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return JSON.parse(localStorage.getItem(prefix + key)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

// Without a value, it forgets.
export function remember(key, value) {
  unsaved.delete(key);
  try {
    if (value === undefined) localStorage.removeItem(prefix + key);
    else localStorage.setItem(prefix + key, JSON.stringify(value));
  } catch {
    if (value !== undefined) unsaved.set(key, value);
  }
}

addEventListener("beforeunload", (event) => {
  if ([...unsaved.keys()].some((key) => /^(draft|comments) /.test(key))) event.preventDefault();
});
