// Keeps the page current. At each event it fetches itself again, and changes only what differs.

const offline = document.getElementById("offline");
const HIDDEN_POLL = 10_000;
const listeners = [];
let source;
let fetching = false;
let stale = false;

const edited = (part) => [...part.querySelectorAll("textarea")].some((box) => box.value !== box.defaultValue);

// A pinned part is large, or is what a person is deciding on. It stays while its key does.
function morph(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.dataset.pin && old.dataset.pin === fresh.dataset.pin) return;
  // An editor with changes in it stays on the text that it began from, so that saving can't undo somebody else's.
  if (old.dataset.pin && old.matches("form") && edited(old)) return;
  if (fresh.dataset.pin) return old.replaceWith(fresh);
  for (const { name } of [...old.attributes]) {
    if (name !== "open" && name !== "aria-busy" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (name !== "open" && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (!old.matches("textarea, time, .count")) morphChildren(old, fresh);
}

// Nodes that stay are not moved, so that they keep their focus and their scroll position.
function morphChildren(old, fresh) {
  const key = (node) => `${node.nodeName}#${node.getAttribute?.("id") ?? ""}`;
  const spare = new Map();
  for (const node of [...old.childNodes].reverse()) {
    if (!spare.has(key(node))) spare.set(key(node), []);
    spare.get(key(node)).push(node);
  }
  const pairs = [...fresh.childNodes].map((node) => [spare.get(key(node))?.pop(), node]);
  [...spare.values()].flat().forEach((node) => node.remove());
  let next = old.firstChild;
  for (const [kept, node] of pairs) {
    // White space gives way to an element, and never the other way round.
    while (kept instanceof Element && next && !(next instanceof Element)) next = next.nextSibling;
    if (kept && kept === next) next = next.nextSibling;
    else old.insertBefore(kept ?? node, next);
    if (kept) morph(kept, node);
  }
}

// Runs now, and whenever the page has been brought up to date.
export function onEachRefresh(listener) {
  listeners.push(listener);
  listener();
}

// Where the focus could go if what has it leaves the page: to a neighbour in its list, or else to its section.
function fallbacks() {
  const item = document.activeElement.closest("li[id]");
  const near = [item, item?.nextElementSibling, item?.previousElementSibling].map((row) => row?.querySelector("a"));
  return [...near, document.activeElement.closest("section:not(#decision)")];
}

export function recoverFocus(near) {
  const candidates = [document.getElementById("next"), ...near, document.getElementById("decision"), document.getElementById("main")];
  const target = candidates.find((element) => element?.isConnected);
  if (!target.matches("a")) target.tabIndex = -1;
  target.focus({ preventScroll: !target.matches("a") });
}

function showOffline(gone) {
  if (gone && offline.hidden) document.dispatchEvent(new Event("offline"));
  offline.hidden = !gone;
}

export async function refresh() {
  stale = true;
  if (fetching) return;
  fetching = true;
  try {
    while (stale) {
      stale = false;
      const seen = document.getElementById("pinned")?.dataset.pin ?? "";
      const response = await fetch(location.href, { headers: { "Noodle-Seen": seen } });
      if (response.status === 401 || response.redirected) return location.replace(response.url);
      if (!response.ok && edited(document)) return;
      showOffline(false);
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const app = document.getElementById("app");
      const [focused, near] = [document.activeElement, fallbacks()];
      morph(app, page.getElementById("app"));
      if (focused !== document.activeElement && focused.isConnected) focused.focus({ preventScroll: true });
      if (focused !== document.body && document.activeElement === document.body) recoverFocus(near);
      document.title = page.title;
      htmx.process(app);
      showTimes();
      listeners.forEach((listener) => listener());
      document.body.dispatchEvent(new Event("changed"));
    }
  } catch (failure) {
    // A failed fetch means that the engine is gone. Where there is an event stream, that reports it.
    if (!(failure instanceof TypeError)) throw failure;
    if (document.hidden) showOffline(true);
  } finally {
    fetching = false;
  }
}

function span(seconds, exact) {
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (seconds < 60) return `${seconds}s`;
  if (minutes < 60) return exact ? `${minutes}m ${seconds % 60}s` : `${minutes}m`;
  if (hours < 24) return exact ? `${hours}h ${minutes % 60}m` : `${hours}h`;
  return `${Math.floor(hours / 24)}d`;
}

function showTimes() {
  for (const time of document.querySelectorAll("time[data-as]")) {
    const past = Math.round((Date.now() - Date.parse(time.dateTime)) / 1000);
    let text = past < 60 ? "just now" : `${span(past)} ago`;
    if (time.dataset.as === "for") text = span(Math.max(0, past), true);
    else if (past < -1) text = `in ${span(-past, true)}`;
    else if (time.dataset.as === "due") text = "now";
    if (time.textContent !== text) time.textContent = text;
  }
}

// A browser has six connections for one site, so a tab that nobody sees gives its own up, and polls.
function listen() {
  source?.close();
  if (document.hidden) return;
  source = new EventSource("/api/events");
  source.onmessage = () => {
    showOffline(false);
    refresh();
  };
  source.onerror = () => {
    showOffline(true);
    // It gives up only when it is refused, as after a new token.
    if (source.readyState === EventSource.CLOSED) refresh().then(() => setTimeout(listen, 3000));
  };
}

document.addEventListener("visibilitychange", listen);
addEventListener("focus", refresh);
addEventListener("pagehide", () => source?.close());
addEventListener("pageshow", listen);
setInterval(() => document.hidden && refresh(), HIDDEN_POLL);
setInterval(() => offline.hidden && showTimes(), 1000);
showTimes();
