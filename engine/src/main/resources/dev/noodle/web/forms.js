// htmx posts each form to /api/control. This asks first where it must, shows the answer, and keeps what was typed until
// it is taken. A button, or else its form, says how:
//   data-confirm   a question to ask first
//   data-approves  it does not send what was typed, so it asks before that is dropped
//   data-keeps     what was typed is still needed afterwards
//   data-say       the words for success, in place of the engine's
//   data-then      the page to go to
import { refresh, onEachRefresh, recoverFocus } from "./live.js";
import { recall, remember } from "./store.js";
import { pendingComments, dropComments } from "./comments.js";

const toast = document.getElementById("toast");
let fading;

export function say(message, ok) {
  toast.textContent = message;
  toast.className = ok ? "good" : "bad";
  clearTimeout(fading);
  fading = setTimeout(() => (toast.textContent = ""), ok ? 5000 : 15000);
}

function answer(xhr) {
  try {
    return JSON.parse(xhr.responseText);
  } catch {
    return { ok: false, message: "Noodle did not answer. What you typed is still here." };
  }
}

const boxes = (form) => [...(form.closest("#decision") ?? form).querySelectorAll("[data-draft]")];
const comments = (form) => (form.dataset.order ? pendingComments(form.dataset.order) : []);
const manner = (form, button) => ({ ...form.dataset, ...button?.dataset });

function allowed(form, button) {
  const { confirm: question, approves } = manner(form, button);
  if (form.matches("[aria-busy]") || (question && !confirm(question))) return false;
  const typed = boxes(form).some((box) => box.value.trim()) || comments(form).length;
  return !approves || !typed || confirm("What you have typed is not sent. Go on without it?");
}

document.addEventListener(
  "submit",
  (event) => {
    if (!event.target.matches("[hx-post]") || allowed(event.target, event.submitter)) return;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);

document.addEventListener("htmx:configRequest", ({ target: form, detail }) => {
  if (!form.matches("form")) return;
  const { approves } = manner(form, detail.triggeringEvent.submitter);
  if (approves) detail.formData.delete("prompt");
  else comments(form).forEach(({ place, quote, text }) => detail.formData.append(`comment:${place}\n> ${quote}`, text));
});

document.addEventListener("htmx:beforeRequest", ({ target: form, detail }) => {
  if (!form.matches("form")) return;
  // The form may have left the page by the time the answer comes, and htmx's events with it.
  const how = manner(form, detail.requestConfig.triggeringEvent.submitter);
  const drafts = how.keeps ? [] : boxes(form).map((box) => [box, box.dataset.draft]);
  form.setAttribute("aria-busy", "true");
  detail.xhr.addEventListener("loadend", ({ target }) => finish(form, how, drafts, answer(target)));
});

function finish(form, how, drafts, { ok, queued, message }) {
  form.removeAttribute("aria-busy");
  if (ok) {
    for (const [box, key] of drafts) {
      remember(`draft ${key}`);
      if (!box.defaultValue) box.value = "";
    }
    if (how.order && !how.keeps) dropComments(how.order);
    form.closest("dialog")?.close();
  }
  const words = ok && !queued ? (how.say ?? message) : message;
  if (ok && !queued && how.then) {
    remember("said", words);
    return location.assign(how.then);
  }
  say(words, ok);
  refresh();
}

document.addEventListener("input", ({ target: box }) => {
  if (box.dataset.draft) remember(`draft ${box.dataset.draft}`, box.value === box.defaultValue ? undefined : box.value);
});

const restored = new WeakMap();
onEachRefresh(() => {
  for (const box of document.querySelectorAll("[data-draft]")) {
    if (restored.get(box) !== box.dataset.draft) box.value = recall(`draft ${box.dataset.draft}`, box.defaultValue);
    restored.set(box, box.dataset.draft);
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target.matches("textarea")) {
    event.preventDefault();
    const { form } = event.target;
    (form?.querySelector("[data-default]") ?? form?.querySelector("button"))?.click();
  }
});

document.addEventListener("click", ({ target }) => {
  const { opens, copy } = target.closest("button")?.dataset ?? {};
  if (opens) document.getElementById(opens).showModal();
  if (copy) navigator.clipboard.writeText(copy).then(() => say(`Copied ${copy}`, true), () => say(copy, true));
  if (target.matches("dialog")) target.close();
  if (target === toast) toast.textContent = "";
});

if (recall("said")) {
  say(recall("said"), true);
  remember("said");
  recoverFocus([]);
}
