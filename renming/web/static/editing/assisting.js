// Asks the server about what is being typed: who it may be, and how it will be cited.

const PAUSE_MS = 250;

export function warnOfDuplicates(form, region) {
  let shown;
  const asking = latestAnswer(form, form.dataset.candidates, (html) => {
    if (html === shown) return; // or a screen reader would read it all again
    shown = html;
    if (html === null) region.textContent = region.dataset.failed;
    else region.innerHTML = html;
  });
  onTyping(form, (box) => box.closest("[data-evidence]") && asking(form));
  // A quick typist can be ahead of this script.
  const boxes = [...form.querySelectorAll("[data-evidence] input")];
  if (boxes.some((box) => box.value !== box.defaultValue)) asking(form);
}

export function previewCitations(form) {
  const askers = new WeakMap();
  onTyping(form, (box) => {
    const row = box.closest(".row");
    const preview = row?.querySelector(".preview");
    if (!preview || (row.querySelector(".reference") && !box.closest(".reference"))) return;
    // No preview is better than one that has fallen behind.
    const show = (json) => (preview.textContent = json ? JSON.parse(json).citation : "");
    if (!askers.has(row)) askers.set(row, latestAnswer(form, form.dataset.citation, show));
    askers.get(row)(row);
  });
}

// What an input method is still composing is not yet text.
export function onTyping(within, listener) {
  within.addEventListener("input", (event) => event.isComposing || listener(event.target, event));
  within.addEventListener("compositionend", (event) => listener(event.target, event));
}

// Returns a function that posts the boxes inside an element, once the typing pauses.
// `show` gets the answer to the latest question only, or null if there is none.
export function latestAnswer(form, address, show) {
  let timer;
  let request;

  async function ask(body) {
    const { signal } = (request = new AbortController());
    const headers = { "X-CSRFToken": form.elements.csrf_token.value };
    const answer = await fetch(address, { method: "POST", body, headers, signal, redirect: "manual" })
      .then((response) => (response.ok ? response.text() : null))
      .catch(() => null);
    if (!signal.aborted) show(answer);
  }

  return (within) => {
    clearTimeout(timer);
    request?.abort();
    const boxes = [...within.querySelectorAll("input:not([type=checkbox]), select, textarea")];
    // Read now: by the end of the pause, another composition may have begun.
    timer = setTimeout(ask, PAUSE_MS, new URLSearchParams(boxes.map((b) => [b.name, b.value])));
  };
}
