// Steps through a replay. The server has drawn every state already, each marked with the steps that show it.

const replay = document.getElementById("replay");
const slider = replay.querySelector("input[type=range]");
const story = replay.querySelector(".story");
const last = Number(slider.max);

function showStep(wanted) {
  const step = Math.min(Math.max(wanted, 1), last);
  slider.value = step;
  for (const piece of replay.querySelectorAll("[data-first]")) {
    piece.toggleAttribute("hidden", step < Number(piece.dataset.first) || step > Number(piece.dataset.last));
  }
  story.querySelector("[aria-current]").removeAttribute("aria-current");
  const line = story.querySelector(`[data-step="${step}"]`);
  line.setAttribute("aria-current", "step");
  story.scrollTop = line.offsetTop - story.clientHeight / 2;
}

function goTo(step) {
  showStep(step);
  history.replaceState(null, "", `?step=${slider.value}`);
}

replay.addEventListener("click", (event) => {
  const chosen = event.target.closest("[data-step], [data-by]");
  if (!chosen) return;
  event.preventDefault();
  goTo(Number(chosen.dataset.step ?? slider.valueAsNumber + Number(chosen.dataset.by)));
});

slider.addEventListener("input", () => goTo(slider.valueAsNumber));

document.addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1, Home: -last, End: last }[event.key];
  if (!by || event.altKey || event.metaKey || event.target.matches("input, select, textarea, .scroll")) return;
  event.preventDefault();
  goTo(slider.valueAsNumber + by);
});

showStep(slider.valueAsNumber);
