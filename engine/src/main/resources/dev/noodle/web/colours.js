// Syntax colours, from highlight.js. Only its classes are used: the text on the page stays the server's.

const MAX_LINES = 4000;

// Where highlight.js knows a language by another name than the file's ending, or has it in a file of its own.
const LANGUAGES = {
  bzl: "python", clj: "clojure", cmake: "cmake", dart: "dart", dockerfile: "dockerfile", erl: "erlang", ex: "elixir",
  exs: "elixir", fs: "fsharp", gemfile: "ruby", gradle: "groovy", groovy: "groovy", hs: "haskell", jl: "julia",
  ml: "ocaml", nix: "nix", properties: "properties", proto: "protobuf", ps1: "powershell", scala: "scala",
  svelte: "xml", tex: "latex", vue: "xml",
};

const scripts = new Map();

function load(name) {
  if (!scripts.has(name)) {
    const script = Object.assign(document.createElement("script"), { src: `/static/${name}` });
    scripts.set(name, new Promise((done) => (script.onload = script.onerror = done)));
    document.head.append(script);
  }
  return scripts.get(name);
}

async function languageOf(path) {
  const ending = path.split(/[./]/).pop().toLowerCase();
  const name = Object.hasOwn(LANGUAGES, ending) ? LANGUAGES[ending] : ending;
  await load("highlight.js");
  if (!window.hljs) return undefined;
  if (Object.hasOwn(LANGUAGES, ending) && !hljs.getLanguage(name)) await load(`languages/${name}.min.js`);
  return hljs.getLanguage(name) && name;
}

function texts(root) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  return nodes;
}

// For each line, its stretches as [length, class].
function stretches(code, language) {
  const parsed = document.createElement("template");
  parsed.innerHTML = hljs.highlight(code, { language, ignoreIllegals: true }).value;
  const lines = [[]];
  for (const node of texts(parsed.content)) {
    node.data.split("\n").forEach((piece, index) => {
      if (index) lines.push([]);
      if (piece) lines.at(-1).push([piece.length, node.parentElement?.className]);
    });
  }
  return lines;
}

function paint(code, line) {
  const nodes = texts(code).reverse();
  for (let [length, name] of line) {
    while (length > 0 && nodes.length) {
      const node = nodes.pop();
      if (node.length > length) nodes.push(node.splitText(length));
      length -= node.length;
      if (!name) continue;
      const span = Object.assign(document.createElement("span"), { className: name });
      node.replaceWith(span);
      span.append(node);
    }
  }
}

// Each side of each unbroken stretch is read as a whole, so that a string or a comment may span lines.
export async function colour(file) {
  const language = await languageOf(file.dataset.path);
  const rows = [...file.querySelectorAll(".add, .del, .same, .hunk")];
  if (!language || rows.length > MAX_LINES) return;
  const hunks = [[]];
  rows.forEach((row) => (row.matches(".hunk") ? hunks.push([]) : hunks.at(-1).push(row)));
  for (const hunk of hunks) {
    for (const other of [".del", ".add"]) {
      const side = hunk.filter((row) => !row.matches(other));
      if (side.every((row) => row.dataset.coloured)) continue;
      const lines = stretches(side.map((row) => row.firstElementChild.textContent).join("\n"), language);
      side.forEach((row, index) => {
        if (!row.dataset.coloured) [...row.children].forEach((code) => paint(code, lines[index]));
        row.dataset.coloured = "yes";
      });
    }
  }
}
