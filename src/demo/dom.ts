// Names and messages come from users' files. They reach the page through these, as text and never as markup.

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setText(id: string, text: string): void {
  byId(id).textContent = text;
}

/** Hides the element when there is nothing to say. */
export function setOptionalText(id: string, text = ""): void {
  setText(id, text);
  byId(id).hidden = !text;
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. */
export function setEnabled(id: string, isEnabled: boolean): void {
  byId(id).ariaDisabled = String(!isEnabled);
}

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", () => byId(id).ariaDisabled !== "true" && action());
}

/** A button often makes way for another, such as the next row's or the next feature's, which the user has not seen. */
export function ignoreSecondClicks(): void {
  function onAnyClick(event: MouseEvent): void {
    if (event.detail !== 2 || !(event.target as Element).closest("button:not(#map *)")) return;
    event.preventDefault();
    event.stopPropagation();
  }
  addEventListener("click", onAnyClick, { capture: true });
}

/** If the focus is in what is hidden, it moves to `fallback`, and not to the top of the page. */
export function setShown(id: string, isShown: boolean, fallback: string): void {
  if (!isShown && byId(id).contains(document.activeElement)) byId(fallback).focus({ preventScroll: true });
  byId(id).hidden = !isShown;
}

/** Fills a description list, leaving out what has no value. */
export function setFacts(id: string, facts: (readonly [term: string, value: string | undefined])[]): void {
  const rows = facts.flatMap(([term, value]) =>
    value ? [element("dt", { textContent: term }), element("dd", { textContent: value })] : [],
  );
  byId(id).replaceChildren(...rows);
}

export function onSubmit(id: string, action: () => void): void {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}
