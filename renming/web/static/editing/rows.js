// Adds, removes and moves rows. The server reads their order from the page, so none is renamed.

import { addSuggestions } from "../suggest.js";

export function editRowsInPlace(form) {
  const most = Number(form.dataset.mostEntries);
  let nextKey = most; // past any that the server has given

  const entered = new WeakSet();
  form.addEventListener("focusin", ({ target }) => entered.add(target.closest(".row") ?? form));

  const verbs = {
    add(group) {
      const list = group.querySelector(".rows");
      // A new form comes with blank rows, and one that has not been entered yet will do.
      const last = list.lastElementChild;
      if (last && !entered.has(last) && isBlank(last)) return enter(last);
      const blank = group.querySelector("template").innerHTML;
      list.querySelector(".removed")?.remove();
      list.insertAdjacentHTML("beforeend", blank.replaceAll(/\bROW\b/g, nextKey++));
      list.lastElementChild.querySelectorAll("[data-suggest]").forEach(addSuggestions);
      enter(list.lastElementChild);
    },

    // The neighbour is what moves, so that the focus stays where it is.
    up: (_, row) => row.previousElementSibling && row.after(row.previousElementSibling),
    down: (_, row) => row.nextElementSibling && row.before(row.nextElementSibling),

    // A slip of the hand must not cost a biography, so the row leaves a way back.
    remove(group, row) {
      const gap = form.querySelector("#removed").content.firstElementChild.cloneNode(true);
      gap.querySelector("button").addEventListener("click", () => {
        gap.replaceWith(row);
        enter(row);
        changed(group);
      });
      group.querySelector(".removed")?.remove();
      row.replaceWith(gap);
      gap.querySelector("button").focus();
    },
  };

  function changed(group) {
    group.querySelector(".add").disabled = group.querySelectorAll(".row").length >= most;
    group.dispatchEvent(new Event("input", { bubbles: true }));
  }

  form.addEventListener("click", (event) => {
    const button = event.target.closest("button[name=press]");
    const act = verbs[button?.value.split(" ")[0]];
    if (!act) return;
    event.preventDefault();
    const group = button.closest(".group");
    act(group, button.closest(".row"));
    changed(group);
  });
}

function isBlank(row) {
  return row.matches(".row") && [...row.querySelectorAll(".field :is(input, select, textarea)")].every((box) => !box.value);
}

function enter(row) {
  row.querySelector("input:not([type=hidden]), select, textarea").focus();
}
