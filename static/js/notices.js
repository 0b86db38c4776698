// A notice at the top of a form, or of the page. Its parts are text, links and buttons.

export function notify(place, name, kind, ...parts) {
  document.getElementById(name)?.remove();
  if (!parts.length) return null;
  const notice = Object.assign(document.createElement("p"), { id: name, className: `notice ${kind}`, role: "status" });
  notice.append(...parts.flatMap((part) => [part, " "]));
  place.prepend(notice);
  return notice;
}

export function link(text, href) {
  return Object.assign(document.createElement("a"), { textContent: text, href });
}

export function button(text, onclick) {
  return Object.assign(document.createElement("button"), { type: "button", textContent: text, onclick });
}
