// A button that copies the text of the element named in `data-copies`. It arrives hidden.
for (const button of document.querySelectorAll("[data-copies]")) {
  const text = document.getElementById(button.dataset.copies);
  button.hidden = false;
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(text);
    // Browsers offer the clipboard only to sites with HTTPS.
    const isCopied = await navigator.clipboard?.writeText(text.innerText).then(() => true, () => false);
    if (isCopied || document.execCommand("copy")) {
      button.nextElementSibling.textContent = button.dataset.copied;
    }
  });
}
