// Keyboard shortcuts. An element names its own key with data-key, or with data-focus-key if a slip must not press it.
import { recall, remember } from "./store.js";

const ELSEWHERE = { "/": "/todos#find", c: "/#new-todo" };
const enabled = document.getElementById("single-keys");
let going = false;

function use(key) {
  const element = document.querySelector(`[data-key="${CSS.escape(key)}"], [data-focus-key="${CSS.escape(key)}"]`);
  if (element?.matches("input, textarea, [data-focus-key]")) element.focus();
  else if (element) element.click();
  else if (Object.hasOwn(ELSEWHERE, key)) location.assign(ELSEWHERE[key]);
  else return false;
  return true;
}

function step(by) {
  const files = [...document.querySelectorAll(".file")];
  const items = files.length ? files : [...document.querySelectorAll("main .rows > li:has(a)")];
  const current = items.findIndex((item) => item.contains(document.activeElement));
  const firstInSight = items.findIndex((item) => item.getBoundingClientRect().bottom > 0);
  const item = items[current < 0 ? firstInSight : Math.max(0, Math.min(items.length - 1, current + by))];
  (item?.querySelector(".lines:not([hidden])") ?? item?.querySelector(".fold, a"))?.focus({ preventScroll: true });
  item?.scrollIntoView({ block: files.length ? "start" : "nearest" });
  return true;
}

function act(key) {
  const afterG = going;
  going = key === "g";
  if (afterG) document.querySelector(`[data-go="${CSS.escape(key)}"]`)?.click();
  else if (key === "j" || key === "k") step(key === "j" ? 1 : -1);
  else if (key === "v") document.activeElement.closest(".file")?.querySelector(".viewed")?.click();
  else return use(key);
  return true;
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.altKey || event.isComposing || document.querySelector("dialog[open]")) return;
  if (event.ctrlKey || event.metaKey) {
    if (key === "k" && !target.matches("textarea") && use("/")) event.preventDefault();
  } else if (target.matches("textarea, select, input:not([type=checkbox])")) {
    if (key === "Escape") target.blur();
  } else if (enabled.checked && key.length === 1 && act(key)) {
    event.preventDefault();
  }
});

enabled.checked = recall("keys", true);
enabled.addEventListener("change", () => remember("keys", enabled.checked));
document.getElementById(location.hash.slice(1))?.closest("input, textarea")?.focus();
