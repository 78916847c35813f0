// Has the browser ask before a page with unsaved work is left.

export function guardUnsavedWork(form) {
  const contents = () => new URLSearchParams(new FormData(form)).toString();
  // A form that the server sent back was unsaved from the start.
  const saved = "unsaved" in form.dataset ? null : contents();
  let sending = false;

  form.addEventListener("submit", () => (sending = true));
  addEventListener("beforeunload", (event) => {
    if (!sending && contents() !== saved) event.preventDefault();
    sending = false; // the page stays if the sending is stopped
  });
}
