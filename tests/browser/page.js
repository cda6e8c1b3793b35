// Uses the page of `educt explain` as a reader would. `.ci/page` appends it and reads the verdict.
const expect = (holds, what) => {
  if (!holds) throw new Error(what);
};
const click = (selector) => document.querySelector(selector).click();
const shown = () => [...document.querySelectorAll("li")].filter((row) => row.offsetHeight > 0);
const step = () => shown().findIndex((row) => row.classList.contains("current"));

try {
  expect(!document.querySelector("img, td b, li b"), "program text became markup");
  expect(document.querySelector(".verdict.agreed"), "no verdict");
  const [source, target] = [...document.querySelectorAll("pre")].map((pre) => pre.getBoundingClientRect());
  expect(source.top === target.top && source.right <= target.left, "the stages are not side by side");

  const all = shown().length;
  click("[data-move=first]");
  click("[data-move=next]");
  click("[data-move=next]");
  click("[data-move=back]");
  expect(step() === 1, "the buttons do not step");
  document.querySelector(".stepper").dispatchEvent(new KeyboardEvent("keydown", { key: "End" }));
  expect(step() === all - 1, "the keys do not step");

  if (document.querySelector(".tree")) {
    click(".fold");
    expect(shown().length === 2 && shown()[1].matches(".answer"), "folding leaves more than the answer");
    click("[data-fold=all]");
    expect(shown().length > 2 && shown().length < all, "folding all does not");
    click("[data-fold=none]");
    expect(shown().length === all, "unfolding does not restore the rows");
  } else {
    expect(document.querySelector("#iterates").textContent.includes("x ↦ 4"), "no iterates");
  }
  document.body.dataset.verdict = "passed";
} catch (error) {
  document.body.dataset.verdict = error.message;
}
