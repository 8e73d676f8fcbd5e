// Lights up what a prime covers, and switches among the minimum covers. html.py describes the attributes.
(() => {
  "use strict";

  const all = (selector) => [...document.querySelectorAll(selector)];
  const primes = all("[data-prime]");
  const cubes = all("[data-cube]");
  const holds = (prime, cube) => [...prime].every((cell, place) => cell === "-" || cell === cube[place]);
  const primeAt = (element) => element?.closest?.("[data-prime]")?.dataset.prime;

  let lit;
  function light(prime) {
    if (prime === lit) return;
    lit = prime;
    const any = prime !== undefined;
    document.body.classList.toggle("lighting", any);
    for (const each of cubes) each.classList.toggle("covered", any && holds(prime, each.dataset.cube));
    for (const each of primes) each.classList.toggle("lit", each.dataset.prime === prime);
  }

  function choose(number) {
    const chosen = new Set(document.querySelector(`[data-answer="${number}"]`).dataset.primes.split(" "));
    for (const each of all("[data-answer]")) each.hidden = each.dataset.answer !== number;
    for (const each of all("[data-choose]")) each.setAttribute("aria-pressed", each.dataset.choose === number);
    for (const each of primes) each.classList.toggle("chosen", chosen.has(each.dataset.prime));
  }

  // The pointer wins while it moves over a prime; otherwise the prime with the focus is lit.
  const focused = () => primeAt(document.activeElement);
  document.addEventListener("pointermove", (event) => light(primeAt(event.target) ?? focused()));
  document.documentElement.addEventListener("pointerleave", () => light(focused()));
  document.addEventListener("focusin", (event) => light(primeAt(event.target)));
  document.addEventListener("focusout", () => light(undefined));
  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-choose]");
    if (button) choose(button.dataset.choose);
    light(primeAt(event.target));
  });

  // In a notebook, the page's own frame grows to fit it.
  const frame = window.frameElement;
  if (frame) {
    document.body.classList.add("framed");
    const fit = () => (frame.style.height = `${Math.ceil(document.body.getBoundingClientRect().height)}px`);
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(document.body);
  }
})();
