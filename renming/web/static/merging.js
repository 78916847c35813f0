// On the page that chooses the other record, a suggestion opens the two side by side.

const form = document.getElementById("other-record");

form.addEventListener("suggestion", (event) => {
  event.preventDefault();
  location.assign(`${form.action}/${event.detail.id}`);
});
