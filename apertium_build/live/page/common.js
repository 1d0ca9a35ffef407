// Elements are only ever built from nodes and strings, never from markup, so text stays text.

export const find = (selector) => document.querySelector(selector);

// `make("p.quiet", {title}, "text", child)`. The attributes are optional, and false children skipped.
export function make(description, ...contents) {
  const [name, ...classes] = description.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  const attributes = contents[0]?.constructor === Object ? contents.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else element.setAttribute(key, value);
  }
  for (const child of contents.flat(Infinity)) if (child) element.append(child);
  return element;
}

export const rows = (pairs) =>
  make("dl", pairs.filter(Boolean).map(([label, ...value]) => [make("dt", label), make("dd", ...value)]));

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const GONE = "The server is not running. Start it again with: apertium-build serve";

// The server's answer, which has `error` if there is none to be had.
export async function ask(path, question) {
  try {
    const headers = { "Content-Type": "application/json" };
    return await (await fetch(path, { method: "POST", headers, body: JSON.stringify(question) })).json();
  } catch {
    return { error: GONE };
  }
}

let noticeTimer;
export function notify(answer) {
  find("#notice").textContent = answer.error ?? answer.done;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => find("#notice").replaceChildren(), answer.error ? 12000 : 5000);
}

// Apertium's stream, in colour. Each word is isolated, so that one written from right to left
// leaves the signs and tags around it in their places.
export function stream(text) {
  const parts = text.match(/(?:<[^<>]*>)+|[\^$/{}[\]]|(?:\\[^]|[^\^$/{}[\]<\\])+|[^]/g) ?? [];
  return parts.map((part) => {
    if (part.startsWith("<")) return make("span.tags", part);
    if (/^[\^$/{}[\]]$/.test(part)) return make("span.quiet", part);
    return part.trim() ? make(`bdi.${markOf(part)}`, part) : part;
  });
}

export const markOf = (word) => (/^\\?[@#]\S/.test(word) ? "bad" : /^\*\S/.test(word) ? "lost" : "");

// Makes the buttons in `group` one stop for the Tab key, with the arrow keys moving among them.
export function roam(group) {
  group.addEventListener("keydown", (event) => {
    const buttons = [...group.querySelectorAll("[tabindex]")];
    const at = buttons.indexOf(event.target);
    const forward = group.matches(":dir(rtl)") ? -1 : 1;
    const moves = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: buttons.length - 1 };
    if (event.key === "Enter" || event.key === " ") event.target.click();
    else if (buttons[moves[event.key]]) {
      event.target.tabIndex = -1;
      buttons[moves[event.key]].tabIndex = 0;
      buttons[moves[event.key]].focus();
    } else return;
    event.preventDefault();
  });
}

// Replaces what `element` holds, and keeps the keyboard's place in it.
export function refill(element, ...children) {
  const stops = () => [...element.querySelectorAll("button, summary, [tabindex]")];
  const at = stops().indexOf(document.activeElement);
  element.replaceChildren(make("div", ...children));
  element.firstChild.replaceWith(...element.firstChild.childNodes);
  if (at >= 0) stops().at(Math.min(at, stops().length - 1))?.focus({ preventScroll: true });
}
