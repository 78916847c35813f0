// Converts a date as it is typed, into its twin box. Saving does the same without this.

import { latestAnswer, onTyping } from "./assisting.js";

const TWINS = { chinese: "western", western: "chinese" };

export function convertDates(form) {
  for (const date of form.querySelectorAll("[data-date]")) {
    const reading = date.nextElementSibling;
    for (const [half, twinHalf] of Object.entries(TWINS)) {
      const [box, twin] = [half, twinHalf].map((each) => form.elements[`${date.dataset.date}.${each}`]);
      watch(form, box, twin, reading);
    }
  }
}

function watch(form, box, twin, reading) {
  let filled = ""; // what was last put in the twin; anything else there is the cataloger's own
  const put = (text) => {
    twin.value = text;
    twin.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "converted" }));
  };
  const asking = latestAnswer(form, `${reading.dataset.address}?box=${box.name}`, (html) => {
    reading.innerHTML = html ?? "";
    reading.onclick = ({ target }) => {
      const choice = target.closest("button");
      if (choice) put((filled = choice.value));
    };
    const fill = reading.querySelector("[data-fill]")?.dataset.fill ?? "";
    if (document.activeElement !== twin && ["", filled].includes(twin.value)) put((filled = fill));
  });
  onTyping(box, (_, event) => {
    if (event.detail === "converted") return;
    // A conversion of what is no longer there must not be saved with a quick Enter.
    if (filled && twin.value === filled) twin.value = filled = "";
    asking(form);
  });
}
