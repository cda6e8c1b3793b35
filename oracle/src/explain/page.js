for (const stepper of document.querySelectorAll(".stepper")) {
  const list = stepper.querySelector("ol");
  const rows = [...list.children];
  const depth = (row) => Number(row.dataset.depth);
  const isAnswer = (row) => row.classList.contains("answer");
  const isFolded = (row) => row.querySelector(".fold")?.ariaExpanded === "false";
  let current = rows.length - 1;

  // A folded demand hides the rows up to its own answer.
  function draw() {
    let foldedAt = Infinity;
    rows.forEach((row, i) => {
      if (depth(row) < foldedAt || (depth(row) === foldedAt && isAnswer(row))) foldedAt = Infinity;
      row.hidden = foldedAt !== Infinity;
      if (!row.hidden && isFolded(row)) foldedAt = depth(row);
      row.classList.toggle("current", i === current);
    });
    stepper.querySelector("output").textContent = `step ${current + 1} of ${rows.length}`;
  }

  function move(where) {
    const shown = rows.map((_, i) => i).filter((i) => !rows[i].hidden);
    const targets = {
      first: shown[0],
      back: shown.findLast((i) => i < current),
      next: shown.find((i) => i > current),
      last: shown.at(-1),
    };
    current = targets[where] ?? current;
    draw();
    list.scrollTop = rows[current].offsetTop - list.clientHeight / 2;
  }

  stepper.addEventListener("click", ({ target }) => {
    if (target.dataset.move) return move(target.dataset.move);
    if (target.dataset.fold) {
      const folds = list.querySelectorAll(".fold");
      folds.forEach((fold, i) => (fold.ariaExpanded = String(target.dataset.fold === "none" || i === 0)));
    } else if (target.matches(".fold")) {
      target.ariaExpanded = String(target.ariaExpanded === "false");
    } else if (target.closest("li")) {
      current = rows.indexOf(target.closest("li"));
    }
    draw();
  });
  stepper.addEventListener("keydown", (event) => {
    const where = { ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last" }[event.key];
    if (!where) return;
    event.preventDefault();
    move(where);
  });
  draw();
}
