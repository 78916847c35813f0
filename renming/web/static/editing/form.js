// The cataloguing form works without this. With it, nothing but saving leaves the page.

import { previewCitations, readHeading, warnOfDuplicates } from "./assisting.js";
import { convertDates } from "./dating.js";
import { guardUnsavedWork } from "./leaving.js";
import { pickPeople } from "./linking.js";
import { editRowsInPlace } from "./rows.js";

const form = document.getElementById("record");

form.classList.add("scripted");
editRowsInPlace(form);
pickPeople(form);
previewCitations(form);
readHeading(form);
convertDates(form);
warnOfDuplicates(form, document.getElementById("candidates"));
guardUnsavedWork(form);

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || event.defaultPrevented) return;
  if (!(event.ctrlKey || event.metaKey) || event.target.closest("a")) return;
  event.preventDefault();
  form.requestSubmit();
});
