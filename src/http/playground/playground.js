// The playground: a walk through examples.graphql, in GraphiQL or, until that loads, in a plain form.

/**
 * @typedef {object} Example
 * @property {string} title
 * @property {string} text
 * @property {string} owner Whose secret it needs: an email, or a variable such as `$pinnedSecret`.
 * @property {string[]} variables
 * @property {HTMLButtonElement} button
 *
 * @typedef {{ query: string, variables?: unknown, operationName?: string }} Operation
 * @typedef {{ query: string, variables: string, response: string }} Panes
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no #${id}.`);
}

const secretField = element("secret", HTMLInputElement);
const nextButton = element("next", HTMLButtonElement);
const plainForm = element("plain", HTMLFormElement);
const queryField = element("query", HTMLTextAreaElement);
const variablesField = element("variables", HTMLTextAreaElement);
const responseField = element("response", HTMLPreElement);

/** @type {Example[]} */
const examples = [];
/** @type {Example | undefined} */
let current;
/** Secrets by email and ids by `$variable`. In memory only: closing the page forgets them. */
const known = /** @type {Map<string, string>} */ (new Map());

// Variables

const HOUR = 3_600_000;
/** @param {number} offset */
const fromNow = (offset) => new Date(Date.now() + offset).toISOString();

/** @type {Record<string, (() => string) | undefined>} */
const generated = {
  $anHourAgo: () => fromNow(-HOUR),
  $tomorrow: () => fromNow(24 * HOUR),
  $inAWeek: () => fromNow(7 * 24 * HOUR),
  $inAMonth: () => fromNow(30 * 24 * HOUR),
  // For names that must be unique, so that the walk can be taken twice.
  $newName: () => `Harbour crew ${Math.random().toString(36).slice(2, 6)}`,
};

/** @param {Example} example */
function variablesFor({ variables }) {
  const values = variables.map((name) => [name.slice(1), generated[name]?.() ?? known.get(name) ?? null]);
  return values.length > 0 ? JSON.stringify(Object.fromEntries(values), null, 2) : "";
}

/**
 * An answer's `projectId` becomes the next examples' `$projectId`.
 * @param {unknown} data
 */
function remember(data) {
  if (typeof data !== "object" || data === null) return;
  for (const [key, value] of Object.entries(data)) {
    if (typeof value === "string" && /(Id|Secret)$/.test(key)) known.set(`$${key}`, value);
    else remember(value);
  }
}

// Examples

/** Replaced when GraphiQL takes over. @type {(panes: Panes) => void} */
let show = ({ query, variables, response }) => {
  queryField.value = query;
  variablesField.value = variables;
  responseField.textContent = response;
};

/** @param {Example} example */
function missingFor({ owner, variables }) {
  for (const name of [owner, ...variables].filter((name) => !known.get(name) && !generated[name])) {
    if (!name.startsWith("$"))
      return `Paste the secret that the demo printed for ${name}, or one of your own.`;
    const source = examples.find(({ text }) => text.includes(` ${name.slice(1)}: `));
    return `Run “${source?.title}” first: its answer has ${name}.`;
  }
  return undefined;
}

function showHint() {
  const hint = element("hint", HTMLElement);
  const missing = current && missingFor(current);
  hint.textContent =
    missing ?? "Run it with the button or Ctrl+Enter. Ids from earlier answers are filled in for you.";
  hint.classList.toggle("missing", Boolean(missing));
}

function showSecret() {
  if (!current) return;
  const label = current.owner.startsWith("$")
    ? "Secret from an earlier answer"
    : `Secret of ${current.owner}`;
  element("secret-label", HTMLElement).textContent = label;
  secretField.value = known.get(current.owner) ?? "";
  showHint();
}

/** @param {Example | undefined} example */
function choose(example) {
  if (!example) return;
  current = example;
  for (const { button } of examples) button.setAttribute("aria-current", String(button === example.button));
  example.button.scrollIntoView({ block: "nearest" });
  nextButton.disabled = example === examples.at(-1);
  showSecret();
  show({ query: example.text, variables: variablesFor(example), response: "" });
}

/** The top of examples.graphql describes its layout. */
async function loadExamples() {
  const file = await (await fetch("/playground/examples.graphql")).text();
  const list = element("examples", HTMLElement);
  for (const text of file
    .replaceAll("\r", "")
    .trim()
    .split(/\n{2,}/)) {
    const title = text.split("\n")[0].replace(/^#+ /, "");
    const owner = /^# Secret: (\S+)/m.exec(text)?.[1];
    if (text.startsWith("## ")) {
      list.append(Object.assign(document.createElement("h2"), { textContent: title }));
    } else if (owner) {
      const button = list.appendChild(
        Object.assign(document.createElement("button"), { textContent: title }),
      );
      const example = { title, text, owner, button, variables: text.match(/\$\w+(?=:)/g) ?? [] };
      button.addEventListener("click", () => choose(example));
      examples.push(example);
    }
  }
  // Only the demo has the people whom they are about.
  if (examples.length === 0) return;
  list.hidden = nextButton.hidden = false;
  secretField.placeholder = "Paste the secret, or all that tenure serve --demo printed";
  choose(examples[0]);
}

// Requests

function authorization() {
  const secret = secretField.value.trim().replace(/^Bearer\s+/i, "");
  return secret ? { authorization: `Bearer ${secret}` } : undefined;
}

/** @type {WebSocket | undefined} */
let liveSocket;

/**
 * Speaks graphql-transport-ws. Events get their own panel, so that the editor is free to cause some.
 * @param {Operation} payload
 */
function subscribe(payload) {
  const [state, events] = [element("live-state", HTMLElement), element("live-events", HTMLElement)];
  const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/graphql`, "graphql-transport-ws");
  const send = (/** @type {object} */ message) => socket.send(JSON.stringify(message));
  const credentials = authorization();
  liveSocket?.close(1000);
  liveSocket = socket;
  element("live", HTMLElement).hidden = false;
  state.textContent = "Connecting";
  events.textContent = "";

  socket.onopen = () => send({ type: "connection_init", payload: credentials });
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type === "ping") send({ type: "pong" });
    if (message.type === "connection_ack") {
      send({ type: "subscribe", id: "1", payload });
      state.textContent = "Listening";
    }
    if (message.type === "next" || message.type === "error") {
      events.append(`${JSON.stringify(message.payload)}\n`);
      events.scrollTop = events.scrollHeight;
    }
    if (message.type === "error" || message.type === "complete") socket.close(1000);
  };
  socket.onclose = ({ reason }) => {
    if (liveSocket === socket) state.textContent = reason ? `Ended: ${reason}` : "Ended";
  };
  return { note: "Events appear in the panel below, while you run other operations here." };
}

/**
 * @param {Operation} operation
 * @param {{ headers?: Record<string, string> }} [options] From GraphiQL's headers tab.
 */
async function run({ query, variables, operationName: name }, options) {
  // GraphiQL notices a new operation's name a moment after its text.
  const declared = new RegExp(`\\b(query|mutation|subscription)\\s+${name}\\b`);
  const operationName = name && declared.test(query.replace(/^\s*#.*/gm, "")) ? name : undefined;
  const operation = { query, variables, operationName };
  const example = current?.text === query ? current : undefined;
  const subscriptions = [...query.matchAll(/^\s*subscription\b\s*(\w*)/gm)];
  if (subscriptions.some(([, own]) => !operationName || own === operationName)) {
    example?.button.classList.add("done");
    return subscribe(operation);
  }

  // The schema is public, and should load even while the secret is wrong.
  const headers = new Headers(operationName === "IntrospectionQuery" ? undefined : authorization());
  headers.set("content-type", "application/json");
  for (const [header, value] of Object.entries(options?.headers ?? {})) headers.set(header, value);
  const response = await fetch("/graphql", { method: "POST", headers, body: JSON.stringify(operation) });
  if (!response.headers.get("content-type")?.includes("json")) {
    throw new Error(`HTTP ${response.status}: ${await response.text()}`);
  }
  const answer = await response.json();
  remember(answer.data);
  const expected = /^# Expect: (\w+)/m.exec(query)?.[1];
  if (answer.errors?.[0].extensions?.code === expected) example?.button.classList.add("done");
  return answer;
}

async function runPlainForm() {
  responseField.textContent = "";
  try {
    const variables = JSON.parse(variablesField.value.trim() || "{}");
    responseField.textContent = JSON.stringify(await run({ query: queryField.value, variables }), null, 2);
  } catch (error) {
    responseField.textContent = String(error);
  }
}

// GraphiQL

/** @param {Element} original */
function load(original) {
  // A clone of a script that was parsed in a template is not sure to run.
  const copy = document.createElement(original.localName);
  for (const { name, value } of original.attributes) copy.setAttribute(name, value);
  if (copy instanceof HTMLScriptElement) copy.async = false;
  return new Promise((resolve, reject) => {
    copy.onload = resolve;
    copy.onerror = reject;
    document.head.append(copy);
  });
}

function startGraphiQL() {
  const { React, ReactDOM, GraphiQL } = /** @type {any} */ (window);
  const container = element("graphiql", HTMLElement);

  /** Swaps the plain form for GraphiQL once its editors exist, keeping what was typed. */
  function TakeOver() {
    const { queryEditor, variableEditor, responseEditor } = GraphiQL.React.useEditorContext();
    React.useEffect(() => {
      if (!queryEditor || !variableEditor || !responseEditor || plainForm.hidden) return;
      show = ({ query, variables, response }) => {
        queryEditor.setValue(query);
        variableEditor.setValue(variables);
        responseEditor.setValue(response);
      };
      plainForm.hidden = true;
      container.hidden = false;
      for (const editor of [queryEditor, variableEditor, responseEditor]) {
        editor.setOption("lineWrapping", true);
        editor.refresh();
      }
      show({ query: queryField.value, variables: variablesField.value, response: responseField.textContent });
    }, [queryEditor, variableEditor, responseEditor]);
    return "GraphiQL";
  }

  // No storage: GraphiQL would keep variables there, and they can hold passwords.
  const settings = {
    fetcher: run,
    storage: null,
    defaultEditorToolsVisibility: "variables",
    forcedTheme: "system",
  };
  const logo = React.createElement(GraphiQL.Logo, null, React.createElement(TakeOver));
  ReactDOM.createRoot(container).render(React.createElement(GraphiQL, settings, logo));
}

// Start

secretField.addEventListener("input", () => {
  if (current) known.set(current.owner, secretField.value);
  showHint();
});
secretField.addEventListener("paste", (event) => {
  const accounts = [...(event.clipboardData?.getData("text") ?? "").matchAll(/(\S+@\S+)[ \t]+(\S+)/g)];
  if (accounts.length === 0) return;
  event.preventDefault();
  for (const [, email, secret] of accounts) known.set(email, secret);
  showSecret();
});
nextButton.addEventListener("click", () => choose(current && examples[examples.indexOf(current) + 1]));
plainForm.addEventListener("submit", (event) => {
  event.preventDefault();
  runPlainForm();
});
plainForm.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) plainForm.requestSubmit();
});
element("live-close", HTMLElement).addEventListener("click", () => {
  liveSocket?.close(1000);
  element("live", HTMLElement).hidden = true;
});

loadExamples().catch((error) => {
  element("examples", HTMLElement).textContent = `The examples did not load. ${error}`;
});
Promise.all([...element("third-party", HTMLTemplateElement).content.children].map(load))
  .then(startGraphiQL)
  .catch(() => {
    element("plain-reason", HTMLElement).textContent =
      "GraphiQL did not load, so this is a plain form. On a closed network, serve with --playground-assets.";
  });
