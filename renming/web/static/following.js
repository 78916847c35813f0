// Keeps a page about running work up to date. Without this, the reader refreshes it.

const PAUSE_MS = 1000;

for (let shown; (shown = document.getElementById("followed")).hasAttribute("data-running"); ) {
  await new Promise((resume) => setTimeout(resume, PAUSE_MS));
  const html = await fetch(location.href).then((response) => response.text()).catch(() => "");
  const latest = new DOMParser().parseFromString(html, "text/html").getElementById("followed");
  if (latest) shown.replaceWith(latest);
}
